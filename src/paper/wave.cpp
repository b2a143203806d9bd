// The periodic wave of section 4.1, in full and in the asymptotic limit, beside the paced cable.
#include "paper/claims.hpp"
#include "paper/figures.hpp"
#include "paper/pacing.hpp"

namespace fibrowave::paper {
namespace {

constexpr double shown_count = 4, slowest_period = 1000;

/// The last beat of each paced cable whose last beats are alike, after its period and count.
Table steady_cables(Lab& lab, const Numbers& periods, const Numbers& counts) {
  Table table({period_key, count_key, "cv_mm_per_ms", "v_peak_mV", "apd90_ms"});
  for (const double period : periods)
    for (const double count : counts)
      if (const Table run = paced(lab, period, count); rhythm(run) == Rhythm::steady)
        table.add_row({period, count, run.number(0, "cv_mm_per_ms"), run.number(0, "v_peak_mV"),
                       run.number(0, "apd90_ms")});
  return table;
}

PlotSeries full_curve(const Table& table, const std::string& x, const std::string& y) {
  return curve(table, x, y, "full wave", PlotColour::blue, no_marker);
}

PlotSeries asymptotic_curve(const Table& table, const std::string& x, const std::string& y) {
  return curve(table, x, y, "asymptotic wave", PlotColour::black, no_marker, PlotLine::dashed);
}

Plot wave_figure(Lab& lab) {
  const Assignments one = {assign(count_key, shown_count)};
  Plot plot{"Section 4.1. The periodic wave, in full and in the asymptotic limit", {}, 3, 240, 180};
  const auto add = [&](const char* title, const PlotAxis& axis, const char* key,
                       const char* experiment, const Table& cables) {
    const Table &full = lab.theory("wave", experiment), &limit = lab.theory("periodic", experiment);
    for (const auto& [column, label] : {std::pair{"cv_mm_per_ms", speed_label},
                                        {"v_peak_mV", peak_label},
                                        {"apd90_ms", "APD_{90} (ms)"}})
      plot.panels.push_back({title,
                             axis,
                             {label},
                             {},
                             {full_curve(full, key, column), asymptotic_curve(limit, key, column),
                              curve(cables, key, column, "paced cable", PlotColour::red,
                                    PlotMarker::circle, PlotLine::none)}});
  };
  add("B = 1000 ms", {count_label}, count_key, "periodic",
      steady_cables(lab, {slowest_period}, {0, 1, 2, 3, 4, 5, 6, 7, 8}));
  add("N = 4", {"Period B (ms)"}, period_key, "periods",
      steady_cables(lab, pacing_periods(), {shown_count}));

  const Table &full = lab.theory("wave --profile", "periodic", one),
              &limit = lab.theory("periodic --profile", "periodic", one);
  for (const auto& [column, label] :
       {std::pair{"V_mV", "V_{m} (mV)"}, {"fib_V_mV", "V_{f} (mV)"}, {"Ca_i_uM", "Ca_{i} (µM)"}})
    plot.panels.push_back(
        {"N = 4, B = 1000 ms",
         {"Time (ms)"},
         {label},
         {},
         {full_curve(full, "t_ms", column), asymptotic_curve(limit, "t_ms", column)}});
  return plot;
}

Finding wave_is_paced_wave(Lab& lab, const TableCell& /*paper*/) {
  const Table& waves = lab.theory("wave", "periodic");
  const auto compared = [&](const char* column, const char* unit) {
    Numbers simulated;
    for (const double count : waves.numbers(count_key))
      simulated.push_back(first_of(steady_cables(lab, {slowest_period}, {count}), column));
    return likeness(waves.numbers(column), simulated, unit);
  };
  return all_of(
      {{"speed", compared("cv_mm_per_ms", " mm/ms")}, {"peak", compared("v_peak_mV", " mV")}});
}

}  // namespace

std::vector<Figure> wave_figures() {
  return {{"wave", wave_figure, 10,
           "The paper states both periodic problems, and solves only the asymptotic one, at rest. "
           "The full wave has all the kinetics. "
           "Both waves hold the myocyte's Na+ and K+ fixed, and need not be stable. The cables are "
           "those of Figure 4 whose last two beats are alike; after 5000 ms their APD90 is still "
           "drifting."}};
}

Checks wave_checks() { return {{"periodic-wave", wave_is_paced_wave}}; }

}  // namespace fibrowave::paper
