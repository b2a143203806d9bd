#include "run/movie.hpp"

#include "formats/number.hpp"
#include "plot/movie.hpp"

namespace fibrowave {
namespace {

constexpr std::size_t movie_pixels = 400, most_electrodes_drawn = 6;

std::string electrode_name(std::size_t index) { return "e" + std::to_string(index + 1); }

}  // namespace

Movie::Movie(const Solver& solver, const Index& through, const std::vector<Point>& electrodes)
    : solver_(solver), plane_(solver.grid(), through, movie_pixels) {
  for (std::size_t k = 0; k < std::min(electrodes.size(), most_electrodes_drawn); ++k)
    marks_.push_back({"electrode " + electrode_name(k),
                      {electrodes[k][plane_.axes()[0]]},
                      {electrodes[k][plane_.axes()[1]]},
                      PlotLine::none,
                      PlotMarker::circle});
}

PlotPanel Movie::panel() const {
  const auto potential = [this](const Index& at) { return solver_.value(0, at); };
  return plane_.panel("", potential_colours(), plane_.sampled(solver_.medium(), potential), "");
}

std::string Movie::start() const {
  Plot still = plane_.plot("Myocyte potential", 380, 0);
  still.panels.emplace_back(panel()).series = marks_;
  return movie_start(still, "ms");
}

std::string Movie::frame() const { return movie_frame(solver_.time_ms(), panel()); }

Plot electrograms_plot(const Table& table, const std::vector<Point>& electrodes, double end_ms) {
  const std::size_t count = std::min(electrodes.size(), most_electrodes_drawn);
  const std::vector<double> times = table.numbers("t_ms");
  Plot plot{"Unipolar electrograms", {}, 1, 520, count > 2 ? 90.0 : 170.0};
  if (count < electrodes.size()) plot.title += " of the first " + format_number(count) + " points";
  if (times.size() > 1 && 2 * times.back() - times[times.size() - 2] < end_ms)
    plot.title += ", drawn up to " + format_number(times.back()) + " ms";
  for (std::size_t k = 0; k < count; ++k) {
    const Point& at = electrodes[k];
    PlotPanel& panel = plot.panels.emplace_back(
        PlotPanel{electrode_name(k) + " at (" + format_number(at[0]) + ", " + format_number(at[1]) +
                      ", " + format_number(at[2]) + ") mm",
                  {k + 1 == count ? "Time (ms)" : "", 0, end_ms},
                  {"Potential (mV)"}});
    panel.series.push_back({"", times, table.numbers(table.columns[k + 1])});
    panel.series[0].colour = static_cast<PlotColour>(k);  // that of its mark in the movie
  }
  return plot;
}

}  // namespace fibrowave
