// Finds two close values between which an outcome changes. Knows nothing of simulations.
#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "numerics/elementary.hpp"

namespace fibrowave {

struct Trial {
  double at = no_value, measured = no_value;
  bool decided = false, passes = false;
};
using TrialAt = std::function<Trial(double at)>;

/// Halving an interval again and again ends in a fixed set of cells, and every search ends in one
/// of those. So where the outcome changes once, the result does not depend on where a search began.
struct Interval {
  double low, high, tolerance;
  double spacing;  ///< Of the values that can be tried; 0 if any can.

  bool is_cell() const { return high - low <= std::max(tolerance, 1.5 * spacing); }
  /// A short number near the middle.
  double middle() const;
  /// The cell that holds x, or the nearest one.
  Interval cell_at(double x) const;
};

/// Both trials of a bracket were really run. Where there is no bracket, their values are NaN.
struct Bracket {
  enum Status { found, both_pass, both_block, undecided } status;
  Trial pass = {}, block = {};
};

/// Searches one after another, at places along a curve. Each starts where the earlier ones point.
/// With no guess, or if the guess leads nowhere, it runs both ends and bisects.
class Curve {
 public:
  /// The guess may be NaN.
  explicit Curve(double first_guess) : first_guess_(first_guess) {}

  /// `place` is NaN on a curve through words.
  Bracket search(double place, const Interval& interval, const TrialAt& trial_at);

 private:
  struct Found {
    double place, threshold;
  };
  double guess_at(double place) const;
  std::optional<Bracket> walk(double guess, const Interval& interval, const TrialAt& trial_at);

  double first_guess_;
  std::vector<Found> found_;
  double last_miss_ = 0;  ///< How far the last guess was from its threshold.
  std::optional<bool> low_passes_;
};

}  // namespace fibrowave
