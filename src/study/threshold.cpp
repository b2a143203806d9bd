#include "study/threshold.hpp"

#include <algorithm>
#include <cmath>

#include "fibrowave/error.hpp"
#include "formats/number.hpp"
#include "formats/text.hpp"
#include "numerics/elementary.hpp"
#include "run/biomarker_tables.hpp"
#include "settings/refinement.hpp"
#include "study/bracket.hpp"

namespace fibrowave {
namespace {

constexpr const char *speed_column = "cv_mm_per_ms", *reentry_column = "reentry";

/// The options of a search, checked.
struct Search {
  explicit Search(const Plan& plan);

  std::string key;
  double low, high, tolerance;
  bool whole;
  std::string column = "propagated";  ///< A run passes if this is at least `target`.
  double target = 1;
  bool has_target, follows = false;
  double near_value = no_value;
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
  if (is_grid_step(key))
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

  if (plan.threshold.count("near") != 0) near_value = require_number(option("near"), "--near");
  if (plan.threshold.count("follow") != 0) {
    const std::string word = lower(trim(option("follow")));
    if (word != "on" && word != "off")
      throw InputError("follow is " + in_quotes(word) + "; it must be on or off");
    follows = word == "on";
  }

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

Interval interval_of(const Search& search, const Plan& plan, std::size_t index) {
  return {search.low, search.high, search.tolerance,
          search.whole ? 1 : grid_step_for(search.key, plan.settings(index))};
}

Trial trial_of(const Search& search, double at, const RunResult& run) {
  const Table summary(summary_columns());
  const auto value = [&](const std::string& column) {
    return run.values[summary.column(column)].number;
  };
  const double measured = value(search.column);
  // A wave that has died is slower than any target, and one that was cut off may yet re-enter.
  const bool too_slow = search.column == speed_column && value("propagated") == 0,
             too_early = search.column == reentry_column && measured == 0 && value("cut_off") == 1;
  return {at, measured, (!std::isnan(measured) && !too_early) || too_slow,
          measured >= search.target};
}

const char* status_word(Bracket::Status status) {
  return status == Bracket::found        ? "found"
         : status == Bracket::both_pass  ? "both_pass"
         : status == Bracket::both_block ? "both_block"
                                         : "undecided";
}

/// Why a search found nothing, or the notes of the two runs that its result rests on. `last` is
/// the value at which it met an undecided run, if it did.
std::string search_note(const Search& search, const Bracket& bracket, double last,
                        const std::function<std::string(double)>& note_at) {
  const auto place = [&](double at) { return "at " + search.key + " = " + format_number(at); };
  if (bracket.status == Bracket::undecided)
    return "the search is undecided, since " + search.column + " is not known " + place(last) +
           (note_at(last).empty() ? "; a longer time.duration_ms may decide it"
                                  : ": " + note_at(last));

  const bool found = bracket.status == Bracket::found,
             passes = bracket.status == Bracket::both_pass;
  std::vector<std::string> parts;
  if (!found)
    parts.push_back(
        "the bracket does not hold: " +
        (search.has_target ? search.column + (passes ? " is at least " : " is below ") +
                                 format_number(search.target)
                           : std::string(passes ? "the wave propagates" : "the wave dies")) +
        " at both ends, " + search.key + " = " + format_number(search.low) + " and " +
        format_number(search.high) +
        "; if the outcome differs in a window between them, find a value in it with a sweep, and "
        "search from there to each end");
  const double one = found ? bracket.pass.at : search.low,
               other = found ? bracket.block.at : search.high;
  const bool same = note_at(one) == note_at(other);
  if (!note_at(one).empty()) parts.push_back((same ? "" : place(one) + ": ") + note_at(one));
  if (!note_at(other).empty() && !same) parts.push_back(place(other) + ": " + note_at(other));
  return parts.empty() ? "none" : join(parts, "; ");
}

/// The searches of `count` cases in a row, each of which starts where those before it point.
std::vector<TableRow> search_cases(const Search& search, const Plan& plan, std::size_t first,
                                   std::size_t count, const Simulate& simulate) {
  std::vector<TableRow> rows;
  Curve curve(search.near_value);
  for (std::size_t index = first; index < first + count; ++index) {
    double undecided_at = no_value;
    const auto run_at = [&](double at) {
      const Trial trial = trial_of(search, at, simulate(index, at));
      if (!trial.decided) undecided_at = at;
      return trial;
    };
    const double place = plan.swept.empty() ? 0 : plan.swept_values(index).back().number;
    const Bracket bracket = curve.search(place, interval_of(search, plan, index), run_at);
    const Trial &pass = bracket.pass, &block = bracket.block;

    TableRow& row = rows.emplace_back(TableRow{pass.at, block.at});
    if (search.has_target) {
      const double share = (search.target - block.measured) / (pass.measured - block.measured);
      row.emplace_back(bracket.status == Bracket::found ? block.at + share * (pass.at - block.at)
                                                        : no_value);
    }
    const bool failed =
        bracket.status == Bracket::undecided && simulate(index, undecided_at).failed;
    row.emplace_back(failed ? "failed" : status_word(bracket.status));
    row.emplace_back(search_note(search, bracket, undecided_at,
                                 [&](double at) { return simulate(index, at).note; }));
  }
  return rows;
}

}  // namespace

Study threshold_study(const Plan& plan) {
  const Search search(plan);
  const std::size_t per_task =
      search.follows && !plan.swept.empty() ? plan.swept.back().values.size() : 1;
  Study study{plan,
              "threshold.csv",
              {"passes_at", "blocks_at", "status", "note"},
              [search, plan, per_task](std::size_t first, const Simulate& simulate) {
                return search_cases(search, plan, first, per_task, simulate);
              },
              search.key,
              {search.low, search.high},
              per_task};
  if (search.column == "propagated" || search.column == speed_column) study.until = Until::arrival;
  if (search.column == reentry_column) study.until = Until::reentry;

  // One spelling, so that the same search finds its folder again.
  study.plan.threshold = {
      {"vary", search.key + "=" + format_number(search.low) + ":" + format_number(search.high)},
      {"tolerance", format_number(search.tolerance)}};
  if (search.follows) study.plan.threshold["follow"] = "on";
  if (!std::isnan(search.near_value))
    study.plan.threshold["near"] = format_number(search.near_value);
  if (search.has_target) {
    study.plan.threshold["target"] = search.column + "=" + format_number(search.target);
    study.columns.insert(study.columns.end() - 2, "estimate");
  }
  const double finest = std::max(search.tolerance, interval_of(search, plan, 0).spacing),
               bisection = 2 + std::max(0, std::ilogb((search.high - search.low) / finest) + 1),
               walk = std::min(bisection, 5.0);
  study.runs_per_task = (std::isnan(search.near_value) ? bisection : walk) + (per_task - 1) * walk;
  return study;
}

}  // namespace fibrowave
