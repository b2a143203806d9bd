// Codes that offer only a step, by the methods and in the precisions that published codes use.
#include <doctest.h>

#include <array>
#include <cmath>
#include <map>
#include <random>

#include "compare/planted.hpp"
#include "support.hpp"

namespace fibrowave {
namespace {

enum class StepRule { euler, rush_larsen, gates_first, potential_first, midpoint };

std::vector<double> stepped(const CellModel& cell, std::vector<double> y, double h,
                            StepRule scheme) {
  const std::size_t first_gate = y.size() - cell.gates();
  std::vector<double> dy = cell.derivatives(y);
  if (scheme == StepRule::midpoint) {
    std::vector<double> middle = y;
    for (std::size_t i = 0; i < y.size(); ++i) middle[i] += h / 2 * dy[i];
    dy = cell.derivatives(middle);
  }
  const bool exponential = scheme != StepRule::euler && scheme != StepRule::midpoint;
  std::vector<double> steady(cell.gates()), rate(cell.gates()), factor(cell.factors());
  cell.voltage_terms(y[0] + (scheme == StepRule::potential_first ? h * dy[0] : 0), steady.data(),
                     rate.data(), factor.data());
  for (std::size_t g = 0; g < cell.gates(); ++g) {
    double& gate = y[first_gate + g];
    gate = exponential ? steady[g] - (steady[g] - gate) * std::exp(-h * rate[g])
                       : gate + h * dy[first_gate + g];
  }
  if (scheme == StepRule::gates_first) dy = cell.derivatives(y);
  for (std::size_t i = 0; i < first_gate; ++i) y[i] += h * dy[i];
  return y;
}

/// Quotients d_NAME, or else next_NAME.
Table steps_of(const std::string& model, const CellParameters& faults, double h, StepRule scheme,
               bool single = false, bool next = false) {
  Table table = planted_in_beat(model, {});
  const auto cell = built_in_cell(model, faults);
  const std::size_t n = cell->variables().size();
  const auto stored = [&](double x) { return single ? double{static_cast<float>(x)} : x; };
  for (TableRow& row : table.rows) {
    std::vector<double> y(n);
    for (std::size_t i = 0; i < n; ++i) y[i] = row[i].number = stored(row[i].number);
    const std::vector<double> end = stepped(*cell, y, h, scheme);
    for (std::size_t i = 0; i < n; ++i)
      row[n + i] = next ? stored(end[i]) : (stored(end[i]) - y[i]) / h;
  }
  for (std::size_t i = 0; i < n && next; ++i) table.columns[n + i] = "next_" + table.columns[i];
  return table;
}

Diagnosis with_step(const Table& table, double h) { return diagnose(table, {}, {"", 1e-9, h}); }

TEST_CASE("diagnose: a right step passes by any method, and a fault shows through it") {
  for (const std::string model : {"crn98", "tt06_epi"})
    for (const StepRule scheme : {StepRule::euler, StepRule::rush_larsen, StepRule::gates_first,
                                  StepRule::potential_first, StepRule::midpoint})
      for (const double h : {1e-7, 1e-3, 0.02}) {
        if (h > 0.01 && model == "tt06_epi" && scheme == StepRule::midpoint) continue;  // unstable
        INFO(model, " by scheme ", static_cast<int>(scheme), " at ", h);
        const Diagnosis right = with_step(steps_of(model, {}, h, scheme), h);
        CHECK_MESSAGE(right.passed(), right.report());
        const Diagnosis wrong = with_step(steps_of(model, {{"scale_Kr", 4}}, h, scheme), h);
        CHECK(join(wrong.findings, " ") == "I_Kr is 4.00 times ours.");
      }
}

TEST_CASE("diagnose: with random faults, steps and digits, what is named is true" *
          doctest::test_suite("slow")) {
  int planted_faults = 0, named = 0;
  for (int seed = 0; seed < 25; ++seed) {
    std::mt19937 random(seed);
    const CatalogueEntry& model = catalogue_entry(random() % 2 == 0 ? "crn98" : "tt06_epi");
    std::map<std::string, double> faults;
    for (std::size_t count = 1 + random() % 4; faults.size() < count;)
      faults[model.parameters[random() % 16].name] =
          std::array{0.1, 0.6, 0.9, 1.05, 1.5, 3.0}[random() % 6];
    if (random() % 3 == 0) faults["K_o_mM"] = 4.5;
    const double h = std::array{1e-7, 1e-6, 1e-4, 0.005, 0.02}[random() % 5];
    const auto scheme = static_cast<StepRule>(random() % 4);
    const bool single = h > 0.001 && random() % 3 == 0;
    const int digits = std::array{17, 9, 6}[random() % 3];
    const Table table = steps_of(model.name, {faults.begin(), faults.end()}, h, scheme, single);
    const Diagnosis diagnosis = with_step(with_digits(table, digits), h);
    INFO("seed ", seed, ": ", diagnosis.report());
    planted_faults += static_cast<int>(faults.size());
    for (const std::string& finding : diagnosis.findings) {
      const std::vector<std::string> words = split(finding, ' ');
      const bool locates = starts_with(words[0], "d_") && words[1] == "differs";
      if (locates || words[0] == "Slight" || contains(finding, "cannot tell")) continue;
      const auto fault = faults.find(replace_all(words[0], "I_", "scale_"));
      CHECK_MESSAGE(fault != faults.end(), finding);
      const std::optional<double> value = parse_number(replace_all(words[2], ",", ""));
      if (fault == faults.end() || !value) continue;
      const double uncertainty = words[3] == "+-" ? require_number(words[4], "") : 0;
      CHECK(std::fabs(*value - fault->second) <= 2 * uncertainty + 0.02 * fault->second);
      ++named;
    }
  }
  CHECK(named > 0.8 * planted_faults);
}

TEST_CASE("diagnose: steps in single precision, and next states in place of quotients") {
  for (const bool single : {false, true})
    for (const bool next : {false, true}) {
      const Diagnosis right =
          with_step(steps_of("crn98", {}, 0.01, StepRule::rush_larsen, single, next), 0.01);
      CHECK_MESSAGE(right.passed(), right.report());
      CHECK(contains(right.heading, "Rush-Larsen"));
      CHECK(contains(right.report(), "single precision") == single);
      const Table wrong =
          steps_of("crn98", {{"scale_K1", 2}}, 0.01, StepRule::rush_larsen, single, next);
      CHECK(starts_with(join(with_step(wrong, 0.01).findings, " "), "I_K1 is 2.00 times ours."));
    }
  const Table next = steps_of("crn98", {}, 0.01, StepRule::euler, false, true);
  CHECK(contains(error_of([&] { diagnose(next); }), "--step MS"));
  const Table frozen = steps_of("crn98", {}, 1e-7, StepRule::euler, true);
  CHECK(contains(error_of([&] { with_step(frozen, 1e-7); }), "cannot be judged"));
}

TEST_CASE("diagnose: a step that was not given is guessed, and a stiff gate is still judged") {
  Table table = steps_of("tt06_epi", {}, 0.02, StepRule::rush_larsen);
  const Diagnosis guessed = diagnose(table);
  CHECK_MESSAGE(guessed.passed(), guessed.report());
  CHECK(contains(join(guessed.guesses, " "), "--step 0.02"));

  const auto cell = built_in_cell("tt06_epi");
  std::vector<double> steady(cell->gates()), rate(cell->gates()), factor(cell->factors());
  for (std::size_t row = 0; row < table.rows.size(); ++row) {
    cell->voltage_terms(table.number(row, "V_mV"), steady.data(), rate.data(), factor.data());
    table.rows[row][table.column("d_m")] =
        (table.number(row, "m") - steady[0]) * std::expm1(-0.02 * 1.05 * rate[0]) / 0.02;
  }
  CHECK(join(with_step(table, 0.02).findings, " ") ==
        "Gate m: its rate, 1/tau, is 1.05 times ours.");
}

}  // namespace
}  // namespace fibrowave
