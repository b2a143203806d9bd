#include "paper/claims.hpp"

#include <algorithm>
#include <cmath>

#include "formats/number.hpp"

namespace fibrowave::paper {
namespace {

Verdict graded(bool clearly, bool arguably) {
  return clearly ? Verdict::reproduced : arguably ? Verdict::ambiguous : Verdict::differs;
}

constexpr const char* missing_wave = "the wave is missing in part of the range";
bool complete(const Numbers& values) {
  return values.size() > 1 &&
         std::none_of(values.begin(), values.end(), [](double x) { return std::isnan(x); });
}

/// The distance from `other`, in units of 1 mV for potentials and of 5% for the rest.
double distance(double value, double other, const std::string& unit) {
  return std::fabs(value - other) / (unit == " mV" ? 1 : 0.05 * std::fabs(other));
}

}  // namespace

Checks all_checks() {
  Checks checks;
  for (const auto group : {uniform_checks, pattern_checks, theory_checks}) checks.merge(group());
  return checks;
}

Table verdict_rules() {
  Table rules({"rule", "reproduced", "ambiguous"});
  rules.add_row({"fact", "It holds.", "A run ended undecided."});
  rules.add_row({"number", "Within 5% of the printed value, or 1 mV for a potential.", "Never."});
  rules.add_row({"limit", "The count rounds to the printed one.",
                 "It is less than one above it, which runs at whole counts cannot tell apart."});
  rules.add_row({"trend", "Every step goes that way.",
                 "Only the overall change does. Of several curves, the first that fails decides."});
  rules.add_row(
      {"likeness", "Everywhere within 5%, or 1 mV for a potential.", "Within twice that."});
  rules.add_row({"contrast", "At least 20% lower.", "At least 10% lower."});
  return rules;
}

std::string shown(double value) {
  return std::isnan(value) ? "no value" : format_rounded(value, std::fabs(value) < 10 ? 3 : 4);
}

Finding fact(bool holds, const std::string& measured) { return {graded(holds, false), measured}; }

Finding outcome(const Table& summary, const TableCell& paper) {
  const double propagated = summary.number(0, "propagated");
  const std::string reach = shown(summary.number(0, "reach_mm")) + " mm";
  if (std::isnan(propagated)) return {Verdict::ambiguous, "still moving at " + reach};
  // A wave that dies beside the 1 mm of the stimulus says nothing about what lies further on.
  if (summary.number(0, "reach_mm") < 3) return fact(false, "no wave leaves the stimulus");
  return fact((propagated == 1) == (paper.text == "passes"),
              (propagated == 1 ? "passes, to " : "blocks at ") + reach);
}

Finding number(double measured, const TableCell& paper, const std::string& unit) {
  return fact(distance(measured, paper.number, unit) <= 1, shown(measured) + unit);
}

Finding limit(double measured, const TableCell& paper) {
  return {graded(std::round(measured) == paper.number, std::floor(measured) == paper.number),
          shown(measured)};
}

Finding trend(const Numbers& values, const TableCell& paper, const std::string& unit) {
  if (!complete(values)) return fact(false, missing_wave);
  const double sign = paper.text == "rises" ? 1 : -1;
  std::string measured = shown(values.front()) + " to " + shown(values.back()) + unit;
  std::size_t k = 1;
  while (k < values.size() && sign * (values[k] - values[k - 1]) > 0) ++k;
  if (k < values.size())
    measured += ", but with a step from " + format_rounded(values[k - 1]) + " to " +
                format_rounded(values[k]);
  return {graded(k == values.size(), sign * (values.back() - values.front()) > 0), measured};
}

Finding likeness(const Numbers& values, const Numbers& others, const std::string& unit) {
  double worst = -1;
  std::string measured = "no value";
  for (std::size_t k = 0; k < values.size(); ++k) {
    const double apart = distance(values[k], others[k], unit);
    if (!(apart > worst)) continue;
    worst = apart;
    measured = (values.size() > 1 ? "at worst " : "") + shown(values[k]) + " against " +
               shown(others[k]) + unit;
  }
  return {graded(worst >= 0 && worst <= 1, worst >= 0 && worst <= 2), measured};
}

Finding constancy(const Numbers& values, const std::string& unit) {
  if (!complete(values)) return fact(false, missing_wave);
  return likeness(values, Numbers(values.size(), values[0]), unit);
}

Finding contrast(double low, double high, const std::string& unit) {
  return {graded(low <= 0.8 * high, low <= 0.9 * high),
          shown(low) + " against " + shown(high) + unit};
}

Finding both(const std::string& name, const Finding& first, const std::string& other_name,
             const Finding& second) {
  return {std::max(first.verdict, second.verdict),
          name + " " + first.measured + "; " + other_name + " " + second.measured};
}

Finding trend_of_each(const std::string& name, const Numbers& places, const TableCell& paper,
                      const std::string& unit, const std::function<Numbers(double)>& curve) {
  std::size_t curves = 0;
  std::string example;
  for (const double place : places) {
    const Numbers values = curve(place);
    if (values.size() < 2) continue;
    const Finding finding = trend(values, paper, unit);
    example = "at " + name + " " + shown(place) + ", " + finding.measured;
    if (finding.verdict != Verdict::reproduced) return {finding.verdict, example};
    ++curves;
  }
  return fact(curves > 0, "on all " + format_number(curves) + " curves; " + example);
}

Numbers probe_speeds(const Table& probes) {
  const Numbers x = probes.numbers("x_mm"), t = probes.numbers("activation_ms");
  Numbers speeds;
  for (std::size_t k = 1; k < x.size(); ++k)
    speeds.push_back((x[k] - x[k - 1]) / (t[k] - t[k - 1]));
  return speeds;
}

Numbers probe_peaks(const Table& traces, const std::string& variable, double scale) {
  Numbers peaks;
  for (;;) {
    const std::string column = "p" + format_number(peaks.size() + 1) + "_" + variable;
    if (!traces.find_column(column)) return peaks;
    const Numbers values = traces.numbers(column);
    peaks.push_back(scale * *std::max_element(values.begin(), values.end()));
  }
}

}  // namespace fibrowave::paper
