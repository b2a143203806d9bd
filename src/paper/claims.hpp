// How the statements in reference/published/claims.csv are judged. The rules are the same for all
// claims, and `verdict_rules` tells them to the reader.
#pragma once

#include <functional>
#include <optional>

#include "paper/experiments.hpp"

namespace fibrowave::paper {

enum class Verdict { reproduced, ambiguous, differs };
constexpr const char* verdict_names[] = {"reproduced", "ambiguous", "differs"};

struct Finding {
  Verdict verdict;
  std::string measured;
};

/// Gets the claim's column `paper`.
using Check = std::function<Finding(Lab&, const TableCell& paper)>;
using Checks = std::map<std::string, Check>;

Checks uniform_checks();
Checks pacing_checks();
Checks pattern_checks();
Checks theory_checks();
Checks wave_checks();
Checks all_checks();

/// The columns are rule, reproduced and ambiguous. "The tolerance" is 5%, or 1 mV for a potential.
Table verdict_rules();

/// With three or four digits.
std::string shown(double value);

Finding fact(bool holds, const std::string& measured);
/// Whether a wave "passes" or "blocks"; an undecided run is ambiguous.
Finding outcome(const Table& summary, const TableCell& paper);
/// A printed number. `unit` is empty or starts with a space.
Finding number(double measured, const TableCell& paper, const std::string& unit = "");
/// A limit that the paper read from whole counts.
Finding limit(double measured, const TableCell& paper);
/// Whether `values` "rises" or "falls".
Finding trend(const Numbers& values, const TableCell& paper, const std::string& unit = "");
/// Whether the two lists agree, pair by pair. Pairs without a value are left out.
Finding likeness(const Numbers& values, const Numbers& others, const std::string& unit = "");
/// Whether `values` stay near the first of them.
Finding constancy(const Numbers& values, const std::string& unit = "");
/// Whether `low` is far below `high`.
Finding contrast(double low, double high, const std::string& unit);
/// Whether a step is needed, from the same results at one, two and four times that step.
Finding need(const Numbers& usual, const Numbers& twice, const Numbers& four_times,
             const std::vector<std::string>& units);

using NamedFinding = std::pair<std::string, Finding>;
/// The worst verdict, and every measurement under its name.
Finding all_of(const std::vector<NamedFinding>& parts);
/// Ambiguous unless both readings give the same verdict.
Finding two_readings(const NamedFinding& first, const NamedFinding& second);
/// The worst of what `judge` finds on the curves at `places`, which may have no curve.
Finding worst_of(const std::string& name, const Numbers& places,
                 const std::function<std::optional<Finding>(double)>& judge);
/// Nothing for fewer than two values.
std::optional<Finding> trend_if_any(const Numbers& values, const TableCell& paper,
                                    const std::string& unit);

/// The speed between each probe of a probes.csv and the next.
Numbers probe_speeds(const Table& probes);
/// The greatest value of `variable` at each probe of a traces.csv.
Numbers probe_peaks(const Table& traces, const std::string& variable, double scale = 1);

}  // namespace fibrowave::paper
