#include "study/threshold.hpp"

#include <algorithm>
#include <cmath>

#include "fibrowave/error.hpp"
#include "formats/number.hpp"
#include "formats/text.hpp"
#include "numerics/elementary.hpp"
#include "run/biomarker_tables.hpp"
#include "study/case_runner.hpp"

namespace fibrowave {
namespace {

constexpr const char* speed_column = "cv_mm_per_ms";

/// The options of a search, checked.
struct Search {
  explicit Search(const Plan& plan);

  std::string key;
  double low, high, tolerance;
  bool whole;
  std::string column = "propagated";  ///< A run passes if this is at least `target`.
  double target = 1;
  bool has_target;
};

Search::Search(const Plan& plan) : has_target(plan.threshold.count("target") != 0) {
  const auto option = [&](const std::string& name) {
    if (plan.threshold.count(name) == 0)
      throw InputError("--" + name + " is required, here or in the file's [threshold] section");
    return decode_text(plan.threshold.at(name), "--" + name);
  };
  const std::string vary = option("vary");
  const std::vector<std::string> sides = split(vary, '='), ends = split(sides.back(), ':');
  if (sides.size() != 2 || ends.size() != 2)
    throw InputError("--vary is " + in_quotes(vary) + "; it must be of the form key=low:high");
  const SettingKey setting = find_setting(trim(sides[0]), "--vary");
  key = setting.name;
  whole = setting.row->kind == SettingRow::whole;
  if (!whole && setting.row->kind != SettingRow::number)
    throw InputError("--vary: " + key + " is not a number; sweep it instead");
  if (key == "tissue.dx_mm")
    throw InputError("--vary: few values of " + key + " divide the tissue; sweep it instead");
  for (const SweptKey& swept : plan.swept)
    if (swept.key == key) throw InputError(key + " cannot be both swept and varied");
  for (const std::string& end : ends) Settings().set(key, end, "--vary");
  low = require_number(ends[0], "--vary");
  high = require_number(ends[1], "--vary");
  if (low == high) throw InputError("--vary: the two ends of " + in_quotes(vary) + " are equal");
  if (low > high) std::swap(low, high);

  tolerance = require_number(option("tolerance"), "--tolerance");
  const double finest = std::max(1e-12, 1e-9 * std::max(std::fabs(low), std::fabs(high)));
  if (tolerance < finest && !(whole && tolerance > 0))
    throw InputError("--tolerance is " + format_number(tolerance) + "; it must be at least " +
                     format_rounded(finest));

  if (!has_target) return;
  const std::vector<std::string> parts = split(option("target"), '=');
  const Table summary(summary_columns());
  const std::optional<std::size_t> found = summary.find_column(trim(parts[0]));
  if (parts.size() != 2 || !found)
    throw InputError("--target is " + in_quotes(option("target")) +
                     "; it must be column=value, with one of " + join(summary.columns, ", "));
  column = summary.columns[*found];
  target = require_number(parts[1], "--target");
}

/// The spacing of the values that the key can take; 0 if it can take any.
double key_spacing(const Search& search, const Plan& plan, std::size_t index) {
  for (const char* size : {"tissue.length_mm", "tissue.width_mm", "tissue.depth_mm"})
    if (search.key == size) return plan.settings(index).number("tissue.dx_mm");
  return search.whole ? 1 : 0;
}

/// A short number near the middle: whole for a tolerance of 1 or more, and otherwise with one
/// digit more than the tolerance.
double short_middle(double a, double b, double tolerance, double spacing) {
  const double middle = (a + b) / 2;
  if (spacing > 0)
    return require_number(format_rounded(std::round(middle / spacing) * spacing, 12), "--vary");
  double scale = 1;
  while (tolerance < 1 && tolerance * scale < 10) scale *= 10;
  return std::round(middle * scale) / scale;
}

TableRow bisect_case(const Search& search, double spacing, const Simulate& simulate) {
  struct Trial {
    double at, measured;
    bool decided, passes;
  };
  const Table summary(summary_columns());
  const auto trial_at = [&](double at) {
    const TableRow& row = simulate(at);
    const double measured = row[summary.column(search.column)].number;
    // A wave that has died is slower than any target.
    const bool too_slow =
        search.column == speed_column && row[summary.column("propagated")].number == 0;
    return Trial{at, measured, !std::isnan(measured) || too_slow, measured >= search.target};
  };
  const auto result = [&](double passes, double blocks, double estimate, const char* status) {
    return search.has_target ? TableRow{passes, blocks, estimate, status}
                             : TableRow{passes, blocks, status};
  };

  Trial pass = trial_at(search.low), block = trial_at(search.high);
  if (!pass.decided || !block.decided) return result(no_value, no_value, no_value, "undecided");
  if (pass.passes == block.passes)
    return result(no_value, no_value, no_value, pass.passes ? "both_pass" : "both_block");
  if (block.passes) std::swap(pass, block);
  while (std::fabs(pass.at - block.at) > std::max(search.tolerance, 1.5 * spacing)) {
    const Trial middle = trial_at(short_middle(pass.at, block.at, search.tolerance, spacing));
    if (!middle.decided) return result(pass.at, block.at, no_value, "undecided");
    (middle.passes ? pass : block) = middle;
  }
  const double share = (search.target - block.measured) / (pass.measured - block.measured);
  return result(pass.at, block.at, block.at + share * (pass.at - block.at), "found");
}

}  // namespace

Study threshold_study(const Plan& plan) {
  const Search search(plan);
  Study study{plan,
              "threshold.csv",
              {"passes_at", "blocks_at", "status"},
              [search, plan](std::size_t index, const Simulate& simulate) {
                return bisect_case(search, key_spacing(search, plan, index), simulate);
              },
              search.key,
              {search.low, search.high},
              2,
              search.column == "propagated" || search.column == speed_column};
  // One spelling, so that the same search finds its folder again.
  study.plan.threshold = {
      {"vary", search.key + "=" + format_number(search.low) + ":" + format_number(search.high)},
      {"tolerance", format_number(search.tolerance)}};
  if (search.has_target) {
    study.plan.threshold["target"] = search.column + "=" + format_number(search.target);
    study.columns.insert(study.columns.end() - 1, "estimate");
  }
  const double finest = std::max(search.tolerance, key_spacing(search, plan, 0));
  study.runs_per_case += std::max(0, std::ilogb((search.high - search.low) / finest) + 1);
  return study;
}

std::vector<std::string> threshold_problems(const Plan& plan, const Table& table) {
  const Search search(plan);
  const std::string ends = " at both ends, " + search.key + " = " + format_number(search.low) +
                           " and " + format_number(search.high),
                    target = format_number(search.target),
                    passes = search.has_target ? search.column + " is at least " + target
                                               : "the wave propagates",
                    blocks =
                        search.has_target ? search.column + " is below " + target : "the wave dies";
  std::vector<std::string> problems;
  for (std::size_t row = 0; row < table.rows.size(); ++row) {
    const std::string status = table.text(row, "status");
    if (status == "found") continue;
    const std::string where = plan.swept.empty() ? "" : case_text(plan, table.rows[row]) + ": ";
    if (status == "undecided")
      problems.push_back(where + "the search is undecided: a run ended with " + search.column +
                         " = nan (see trials.csv); a longer time.duration_ms may decide it");
    else
      problems.push_back(
          where + "the bracket does not hold: " + (status == "both_pass" ? passes : blocks) + ends);
  }
  return problems;
}

}  // namespace fibrowave
