// The claims about Figures 5 to 9.
#include <algorithm>
#include <cmath>

#include "paper/claims.hpp"
#include "settings/setup.hpp"

namespace fibrowave::paper {
namespace {

/// Peak calcium at the probes of an example. The barrier's middle probe lies inside it.
Numbers calcium_peaks(Lab& lab, const Example& example) {
  return probe_peaks(example.file(lab, "traces.csv"), "Ca_i_mM", 1e3);
}

Table barrier_curve(Lab& lab) {
  return rows_with(lab.study("barrier_threshold"), "status", "found");
}

Finding barrier_shape(Lab& lab, const TableCell& /*paper*/) {
  const auto width = [&](double count) {
    return thresholds(lab.cases("barrier_threshold", {}, {{count_key, count}}))[0];
  };
  const double a = width(12), b = width(16), c = width(20);
  return fact(b < (a + c) / 2,
              shown(a) + ", " + shown(b) + " and " + shown(c) + " mm at N = 12, 16 and 20");
}

/// The count at which the line through two points of a threshold curve ends. The first point is
/// half as far from that end as the second.
Finding curve_limit(Lab& lab, const char* experiment, const Numbers& widths,
                    const TableCell& paper) {
  Numbers counts;
  for (const double width : widths)
    counts.push_back(thresholds(lab.cases(experiment, {}, {{width_key, width}}))[0]);
  Finding finding = limit(2 * counts[0] - counts[1], paper);
  finding.measured += ", from " + shown(counts[0]) + " and " + shown(counts[1]);
  return finding;
}

Table one_strait(Lab& lab, double count, double width, const Assignments& own = {}) {
  return lab.cases("straits", own, {{count_key, count}, {width_key, width}});
}

Check strait_trend(const char* column, const char* unit) {
  return [=](Lab& lab, const TableCell& paper) {
    const Table conducting = conducting_straits(lab);
    return worst_of("width", distinct(conducting, width_key), [&](double width) {
      return trend_if_any(rows_with(conducting, width_key, width).numbers(column), paper, unit);
    });
  };
}

Check marginal_strait(double count, double width) {
  return [=](Lab& lab, const TableCell&) {
    const Table strait = one_strait(lab, count, width);
    if (strait.number(0, "propagated") != 1) return outcome(strait, "passes");
    return contrast(strait.number(0, "ca_peak_uM"),
                    one_strait(lab, count - 1, width).number(0, "ca_peak_uM"), " µM");
  };
}

}  // namespace

Checks pattern_checks() {
  using Paper = const TableCell&;
  Checks c;
  for (const Examples* examples : {&barrier_examples, &strait_examples})
    for (const Example& example : *examples)
      c[example.pattern + ("-" + shown(example.count) + "-" + shown(example.width_mm))] =
          [example](Lab& lab, Paper paper) {
            return outcome(example.file(lab, "summary.csv"), paper);
          };

  c["barrier-transient"] = [](Lab& lab, Paper) {
    const Numbers speeds = probe_speeds(barrier_examples[0].file(lab, "probes.csv"));
    return likeness({speeds.back()}, {speeds.front()}, " mm/ms");
  };
  c["barrier-curve"] = [](Lab& lab, Paper paper) {
    return trend(thresholds(barrier_curve(lab)), paper, " mm");
  };
  c["barrier-shape"] = barrier_shape;
  c["barrier-limit"] = [](Lab& lab, Paper paper) {
    return curve_limit(lab, "wide_barriers", {40, 20}, paper);
  };
  c["barrier-calcium-low"] = [](Lab& lab, Paper) {
    const Numbers peaks = calcium_peaks(lab, barrier_examples[0]);
    return contrast(peaks[2], peaks[0], " µM");
  };
  c["barrier-calcium-recovers"] = [](Lab& lab, Paper) {
    const Numbers peaks = calcium_peaks(lab, barrier_examples[0]);
    return likeness({peaks[3]}, {peaks[0]}, " µM");
  };

  c["strait-curve"] = [](Lab& lab, Paper paper) {
    Numbers counts = thresholds(lab.study("strait_threshold"));
    counts.insert(counts.begin(), critical_count(lab));
    return trend(counts, paper);
  };
  c["strait-always-blocks"] = [](Lab& lab, Paper) {
    const Table& curve = lab.study("strait_threshold");
    const std::size_t found = rows_with(curve, "status", "found").rows.size();
    return fact(found == curve.rows.size(),
                shown(found) + " of " + shown(curve.rows.size()) + " widths have a threshold");
  };
  c["strait-limit"] = [](Lab& lab, Paper paper) {
    return curve_limit(lab, "strait_threshold", {0.1, 0.2}, paper);
  };
  c["strait-calcium"] = [](Lab& lab, Paper) {
    const Numbers peaks = calcium_peaks(lab, strait_examples[0]);
    if (strait_examples[0].propagated(lab) != 1) return fact(false, "no wave");
    return likeness({peaks[2]}, {peaks[1]}, " µM");
  };

  c["straits-peak"] = strait_trend("v_peak_mV", " mV");
  c["straits-speed"] = strait_trend("cv_mm_per_ms", " mm/ms");
  c["straits-calcium"] = strait_trend("ca_peak_uM", " µM");
  c["straits-12-0.2"] = marginal_strait(12, 0.2);
  c["straits-20-0.8"] = marginal_strait(20, 0.8);
  c["straits-resolution"] = [](Lab& lab, Paper) {
    const Assignments halved = {assign("tissue.dx_mm", problem_of(lab.settings()).dx_mm / 2)};
    const double usual = one_strait(lab, 18, 0.9).number(0, "cv_mm_per_ms");
    return likeness({one_strait(lab, 18, 0.9, halved).number(0, "cv_mm_per_ms")}, {usual},
                    " mm/ms");
  };
  return c;
}

}  // namespace fibrowave::paper
