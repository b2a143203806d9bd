// From data to positions, ticks and colours.
#pragma once

#include <array>

#include "plot/plot.hpp"

namespace fibrowave {

struct PlotTick {
  double value;
  std::string label;  ///< Empty for a minor tick.
};

class PlotScale {
 public:
  explicit PlotScale(const PlotAxis& axis) : axis_(axis) {}

  bool can_show(double value) const;
  /// Grows to hold the value, if it can be shown.
  void include(double value);
  bool has_data() const { return least_ <= most_; }
  /// Settles the range. Ends that are not fixed get `margin` of it as room.
  void fit(double margin);

  /// 0 at the low end and 1 at the high end; NaN for a value that cannot be shown.
  double fraction(double value) const;
  double span() const { return high_ - low_; }
  /// Round values, about `most` or fewer of them labelled.
  std::vector<PlotTick> ticks(double most) const;

 private:
  double position(double value) const;
  std::vector<PlotTick> linear_ticks(double low, double high, double most) const;

  const PlotAxis& axis_;
  double least_ = std::numeric_limits<double>::max(), most_ = -least_;
  double low_ = 0, high_ = 1;  ///< Logarithms, on a log axis.
  bool whole_ = true;          ///< All the data are whole numbers, as counts are.
};

using PlotRgb = std::array<int, 3>;

/// Dark violet at 0 to yellow at 1. Lightness rises throughout, so it also reads in grey.
PlotRgb sequential_colour(double fraction);
PlotRgb palette_colour(std::size_t index);
constexpr PlotRgb missing_colour = {175, 175, 175}, blank_colour = {255, 255, 255};

}  // namespace fibrowave
