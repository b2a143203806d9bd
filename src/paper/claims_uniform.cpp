// The claims about Figures 2 to 4.
#include <algorithm>
#include <cmath>

#include "formats/number.hpp"
#include "formats/text.hpp"
#include "paper/claims.hpp"

namespace fibrowave::paper {
namespace {

const Table& travel(Lab& lab, const char* file) { return lab.run("travel", {}, file); }

/// `measure` of the trace of each probe that the wave reached, given the row of its arrival.
Numbers at_arrivals(Lab& lab, const std::string& variable,
                    double (*measure)(const Numbers& trace, std::size_t row, double interval)) {
  const Table& traces = travel(lab, "traces.csv");
  const double interval = traces.number(1, "t_ms");
  Numbers values;
  for (const double arrival : travel(lab, "probes.csv").numbers("activation_ms"))
    if (!std::isnan(arrival))
      values.push_back(
          measure(traces.numbers("p" + format_number(values.size() + 1) + "_" + variable),
                  std::lround(arrival / interval), interval));
  return values;
}

/// The value 5 ms before the arrival, which the foot of the front has not yet touched.
double value_ahead(const Numbers& trace, std::size_t row, double interval) {
  return trace[row - std::min<std::size_t>(row, std::lround(5 / interval))];
}

double steepest_rise(const Numbers& trace, std::size_t /*row*/, double interval) {
  double steepest = 0;
  for (std::size_t k = 1; k < trace.size(); ++k)
    steepest = std::max(steepest, (trace[k] - trace[k - 1]) / interval);
  return steepest;
}

/// A column of the uniform sweep, for the counts from `first` to `last`.
Numbers by_count(Lab& lab, const char* column, std::ptrdiff_t first = 0, std::ptrdiff_t last = 12) {
  const bool of_apd = starts_with(column, "apd") || starts_with(column, "triangulation");
  const Numbers all = (of_apd ? lab.study("uniform") : uniform_fronts(lab)).numbers(column);
  return {all.begin() + first, all.begin() + std::max(first, last + 1)};
}

/// The same, up to the last count that conducts.
Numbers while_conducting(Lab& lab, const char* column, std::ptrdiff_t first = 0) {
  return by_count(lab, column, first,
                  rows_with(uniform_fronts(lab), "propagated", 1).rows.size() - 1);
}

Finding apd90_collapse(Lab& lab, const TableCell& /*paper*/) {
  const Numbers apd = while_conducting(lab, "apd90_ms");
  if (apd.size() < 3) return fact(false, "too few waves to tell");
  double rise = 0;
  for (std::size_t k = 1; k < apd.size(); ++k) rise = std::max(rise, apd[k] - apd[k - 1]);
  const double drop = apd[apd.size() - 2] - apd.back();
  return fact(drop > rise,
              "drops by " + shown(drop) + " ms; the largest rise is " + shown(rise) + " ms");
}

/// A period that gives alternans; 0 if none does. The search starts where they are likeliest.
double alternans_period(Lab& lab, double count) {
  Numbers periods = pacing_periods();
  if (count >= 10) std::reverse(periods.begin(), periods.end());
  for (const double period : periods)
    if (rhythm(paced(lab, period, count)) == std::string(alternans_rhythm)) return period;
  return 0;
}

/// Whether each of `counts` has alternans, or whether each has none.
Finding alternans_at(Lab& lab, const Numbers& counts, const TableCell& paper) {
  bool holds = true;
  std::vector<std::string> found;
  for (const double count : counts) {
    const double period = alternans_period(lab, count);
    holds = holds && (period > 0) == (paper.text == "alternans");
    found.push_back("N = " + shown(count) +
                    (period > 0 ? " at " + shown(period) + " ms" : ": none"));
  }
  return fact(holds, join(found, ", "));
}

Finding alternans_onset(Lab& lab, const TableCell& paper) {
  for (int count = 0; count <= 10; ++count)
    if (const double period = alternans_period(lab, count); period > 0)
      return fact(count == paper.number,
                  shown(count) + ", where APD90 alternates by " +
                      shown(std::fabs(paced(lab, period, count).number(0, "alternans_ms"))) +
                      " ms at a period of " + shown(period) + " ms");
  return fact(false, "no alternans");
}

Finding restitution_ends(Lab& lab, const TableCell& /*paper*/) {
  const Table fastest = rows_with(restitution(lab), period_key, pacing_periods().front());
  const std::size_t losing = rows_with(fastest, "rhythm", lost_rhythm).rows.size();
  return fact(losing == fastest.rows.size(), shown(losing) + " of " + shown(fastest.rows.size()) +
                                                 " counts lose beats at the shortest period");
}

/// The worst of what `judge` finds for N = 0, 1 and 2.
Finding for_small_counts(const std::function<Finding(double count)>& judge) {
  Finding worst{Verdict::reproduced, ""};
  for (const double count : {2, 1, 0})
    if (const Finding finding = judge(count); finding.verdict >= worst.verdict)
      worst = {finding.verdict, "at N = " + shown(count) + ", " + finding.measured};
  return worst;
}

Finding triangulation_short(Lab& lab, const TableCell& /*paper*/) {
  return for_small_counts([&](double count) {
    const double slow = paced(lab, 1000, count).number(0, "triangulation");
    for (const double period : pacing_periods())
      if (const Table run = paced(lab, period, count); rhythm(run) == std::string(steady_rhythm))
        return fact(run.number(0, "triangulation") > slow, shown(run.number(0, "triangulation")) +
                                                               " at " + shown(period) + " ms and " +
                                                               shown(slow) + " at 1000 ms");
    return fact(false, "no steady rhythm");
  });
}

Finding triangulation_long(Lab& lab, const TableCell& /*paper*/) {
  return for_small_counts([&](double count) {
    Numbers values;
    for (const double period : {1000, 900, 800})
      values.push_back(paced(lab, period, count).number(0, "triangulation"));
    return constancy(values);
  });
}

Finding collagen(Lab& lab, const TableCell& /*paper*/) {
  constexpr const char* key = "tissue.sigma_along_S_per_m";
  const auto speed = [&](const Assignments& own) {
    return lab.cases("uniform", own, {{count_key, 4}}).number(0, "cv_mm_per_ms");
  };
  const double doubled = 2 * speed({});
  return likeness({speed({assign(key, 4 * lab.settings().number(key))})}, {doubled}, " mm/ms");
}

Check count_trend(const char* column, std::ptrdiff_t last, const char* unit) {
  return [=](Lab& lab, const TableCell& paper) {
    return trend(by_count(lab, column, 0, last), paper, unit);
  };
}

Check trend_to_block(const char* column, std::ptrdiff_t first, const char* unit) {
  return [=](Lab& lab, const TableCell& paper) {
    return trend(while_conducting(lab, column, first), paper, unit);
  };
}

Check flat_calcium(std::ptrdiff_t last) {
  return [=](Lab& lab, const TableCell&) {
    return constancy(by_count(lab, "ca_peak_uM", 0, last), " µM");
  };
}

/// A restitution curve over the periods at which every beat is alike. After its first fall only its
/// end can change a verdict, so the rest is not run.
Numbers restitution_curve(Lab& lab, double count, const char* column) {
  Numbers values;
  for (const double period : pacing_periods()) {
    if (!std::is_sorted(values.begin(), values.end()) && period < pacing_periods().back()) continue;
    const Table run = paced(lab, period, count);
    if (rhythm(run) == std::string(steady_rhythm)) values.push_back(run.number(0, column));
  }
  return values;
}

Check period_trend(const char* column) {
  return [=](Lab& lab, const TableCell& paper) {
    return trend_of_each("N =", {5, 6, 7, 8, 9, 10, 4, 3, 2, 1, 0}, paper, " ms",
                         [&](double count) { return restitution_curve(lab, count, column); });
  };
}

/// The last whole count that conducts, plus `offset`.
Check whole_count(double offset) {
  return [=](Lab& lab, const TableCell& paper) {
    const double threshold = critical_count(lab), count = std::floor(threshold) + offset;
    return fact(count == paper.number, shown(count) + "; the threshold is " + shown(threshold));
  };
}

}  // namespace

Checks uniform_checks() {
  using Paper = const TableCell&;
  Checks c;
  c["decay-peaks"] = [](Lab& lab, Paper paper) {
    const Table& traces = travel(lab, "traces.csv");
    return both("Vm", trend(probe_peaks(traces, "V_mV"), paper, " mV"), "Vf",
                trend(probe_peaks(traces, "fib_V_mV"), paper, " mV"));
  };
  c["decay-ahead"] = [](Lab& lab, Paper paper) {
    return both("Vm", trend(at_arrivals(lab, "V_mV", value_ahead), paper, " mV"), "Vf",
                trend(at_arrivals(lab, "fib_V_mV", value_ahead), paper, " mV"));
  };
  c["decay-front"] = [](Lab& lab, Paper paper) {
    return trend(at_arrivals(lab, "V_mV", steepest_rise), paper, " mV/ms");
  };
  c["decay-speed"] = [](Lab& lab, Paper paper) {
    return trend(probe_speeds(travel(lab, "probes.csv")), paper, " mm/ms");
  };
  c["decay-dies"] = [](Lab& lab, Paper paper) {
    Finding finding = outcome(travel(lab, "summary.csv"), paper);
    if (finding.verdict == Verdict::reproduced) return finding;
    const Assignments longer = {"tissue.length_mm=100", "time.relax_ms=0", "time.until=outcome"};
    finding.measured += "; on 100 mm it " +
                        outcome(lab.cases("uniform", longer, {{count_key, 12}}), paper).measured;
    return finding;
  };

  c["rest-potentials"] = [](Lab& lab, Paper paper) {
    return both("Vm", trend(by_count(lab, "v_rest_mV"), paper, " mV"), "Vf",
                trend(by_count(lab, "vf_rest_mV", 1), paper, " mV"));
  };
  c["rest-calcium"] = count_trend("ca_rest_uM", 12, " µM");
  c["rest-j"] = count_trend("j_rest", 12, "");
  c["rest-settled"] = [](Lab& lab, Paper) {
    const Table& rest = lab.theory("rest", "uniform");
    return both("Vm", likeness(by_count(lab, "v_rest_mV"), rest.numbers("v_equilibrium_mV"), " mV"),
                "Vf",
                likeness(by_count(lab, "vf_rest_mV"), rest.numbers("vf_equilibrium_mV"), " mV"));
  };

  c["critical-count"] = whole_count(0);
  c["critical-first-block"] = whole_count(1);
  c["steady-wave"] = [](Lab& lab, Paper) {
    const Assignments relaxed = {assign(count_key, 9), "time.relax_ms=1000"};
    return constancy(probe_speeds(lab.run("travel", relaxed, "probes.csv")), " mm/ms");
  };
  c["speed-rises"] = count_trend("cv_mm_per_ms", 4, " mm/ms");
  c["speed-falls"] = trend_to_block("cv_mm_per_ms", 4, " mm/ms");
  c["peak-falls"] = trend_to_block("v_peak_mV", 0, " mV");
  c["apd30-falls"] = trend_to_block("apd30_ms", 0, " ms");
  c["apd90-rises"] = count_trend("apd90_ms", 8, " ms");
  c["apd90-collapses"] = apd90_collapse;
  c["triangulation-rises"] = count_trend("triangulation", 9, "");
  c["calcium-flat-to-6"] = flat_calcium(6);
  c["calcium-falls"] = trend_to_block("ca_peak_uM", 6, " µM");
  c["calcium-flat-to-8"] = flat_calcium(8);
  c["calcium-depressed"] = [](Lab& lab, Paper) {
    const Numbers peaks = while_conducting(lab, "ca_peak_uM");
    return peaks.empty() ? fact(false, "no wave") : contrast(peaks.back(), peaks.front(), " µM");
  };
  c["restitution-apd30"] = period_trend("apd30_ms");
  c["restitution-apd90"] = period_trend("apd90_ms");
  c["alternans-7-to-9"] = [](Lab& lab, Paper paper) { return alternans_at(lab, {7, 8, 9}, paper); };
  c["alternans-onset"] = alternans_onset;
  c["alternans-not-10"] = [](Lab& lab, Paper paper) {
    const bool follows = rhythm(paced(lab, 1000, 10)) != std::string(lost_rhythm);
    return follows ? alternans_at(lab, {10}, paper) : fact(false, "N = 10 cannot be paced");
  };
  c["restitution-ends"] = restitution_ends;
  c["triangulation-short"] = triangulation_short;
  c["triangulation-long"] = triangulation_long;
  c["collagen-rescales"] = collagen;
  return c;
}

}  // namespace fibrowave::paper
