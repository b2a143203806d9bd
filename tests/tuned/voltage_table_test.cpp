#include <algorithm>
#include <cmath>
#include <memory>
#include <string>

#include "tuned/voltage_table.hpp"

#include "simulate.hpp"
#include "tuned/gates.hpp"

namespace fibrowave {
namespace {

constexpr double table_dt_ms = 0.02;

std::vector<std::shared_ptr<const BlockModel>> tabulated_cells(const std::string& line) {
  const Problem problem = problem_from(line);
  return {as_block_model(problem.myocyte), as_block_model(problem.fibroblast)};
}

const char* const tabulated_pairs[] = {"",
                                       "myocyte.model=tt06_epi fibroblast.model=maccannell2007"};

std::vector<double> exact_terms(const BlockModel& model, double V) {
  std::vector<double> terms(model.terms());
  const std::size_t gates = model.gates();
  model.voltage_terms(V, terms.data(), terms.data() + gates, terms.data() + 2 * gates);
  for (std::size_t i = gates; i < 2 * gates; ++i) terms[i] = std::exp(-terms[i] * table_dt_ms / 2);
  return terms;
}

/// The terms in the order of `exact_terms`.
template <std::size_t tile>
std::vector<Lanes> looked_up(const VoltageTable& table, const Lanes& V) {
  const std::size_t gates = table.gates();
  std::vector<Lanes> terms(2 * gates + table.factor_rows());
  Prefetcher none;
  table.look_up<tile>(V, terms.data() + 2 * gates, none,
                      [&](std::size_t g, std::size_t l, double steady, double decay) {
                        terms[g][l] = steady;
                        terms[gates + g][l] = decay;
                      });
  return terms;
}

/// The same at one potential, a piece at a time.
std::vector<double> looked_up(const VoltageTable& table, double V) {
  const std::size_t gates = table.gates(), first_factor = whole_vectors(2 * gates);
  std::vector<double> columns(first_factor + whole_vectors(table.factor_rows())), terms;
  for (std::size_t c = 0; c < columns.size(); c += vector_lanes)
    table.look_up(table.place_of(V), c / vector_lanes, &columns[c]);
  for (std::size_t i = 0; i < 2 * gates; ++i) terms.push_back(columns[2 * (i % gates) + i / gates]);
  for (std::size_t f = 0; f < table.factor_rows(); ++f) terms.push_back(columns[first_factor + f]);
  return terms;
}

// The kernels are compiled here for this machine's baseline, so all of them run on any machine.
TEST_CASE("voltage table: tiles of 2, 4 and 8 give the bytes of a single potential") {
  for (const char* pair : tabulated_pairs) {
    for (const auto& model : tabulated_cells(pair)) {
      const VoltageTable table(*model, table_dt_ms, widest_isa());
      // The nodes share one interval, lie in a few, or reach beyond both ends of the table.
      for (const double apart_mV : {0.001, 0.1, 13.7}) {
        Lanes V;
        for (std::size_t l = 0; l < block_lanes; ++l) V[l] = -20.2 + apart_mV * (l - 14.0);
        const std::vector<Lanes> found[] = {looked_up<2>(table, V), looked_up<4>(table, V),
                                            looked_up<8>(table, V)};
        std::size_t differences = 0;
        for (std::size_t l = 0; l < block_lanes; ++l) {
          const std::vector<double> alone = looked_up(table, V[l]);
          for (const std::vector<Lanes>& terms : found)
            for (std::size_t i = 0; i < model->terms(); ++i)
              if (terms[i][l] != alone[i]) ++differences;
        }
        CHECK(differences == 0);
      }
    }
  }
}

TEST_CASE("voltage table: a lane's gates do not depend on whether the others have its potential") {
  const auto model = tabulated_cells("")[0];
  const VoltageTable table(*model, table_dt_ms, widest_isa());
  const std::size_t gates = table.gates();
  const auto first_lane = [&](std::size_t level, std::size_t width, double apart_mV) {
    Lanes V, start;
    for (std::size_t l = 0; l < block_lanes; ++l) {
      V[l] = -52.31 + apart_mV * l;
      start[l] = 0.3;
    }
    std::vector<Lanes> rows(3 * gates + table.factor_rows(), start);
    Prefetcher none;
    advance_gates(table, widest_isa(), width,
                  {V, level, rows.data(), &rows[gates], &rows[3 * gates], &rows[2 * gates]}, none);
    std::vector<double> values(rows.size());
    for (std::size_t i = 0; i < rows.size(); ++i) values[i] = rows[i][0];
    return values;
  };
  for (const std::size_t level : {0, 1, 6}) {
    const std::vector<double> alone = first_lane(level, 1, 0);
    CHECK(alone[0] != 0.3);
    CHECK(alone[2 * gates] == 0.3);  // the old gate, as saved
    for (const double apart_mV : {0.0, 1e-3, 1.0})
      CHECK(first_lane(level, block_lanes, apart_mV) == alone);
  }
}

TEST_CASE("voltage table: under 1 MB, and closer than straight lines at 16 points a millivolt") {
  for (const char* pair : tabulated_pairs) {
    std::size_t bytes = 0;
    for (const auto& model : tabulated_cells(pair)) {
      const VoltageTable table(*model, table_dt_ms, widest_isa());
      bytes += table.bytes();
      std::vector<double> ours(model->terms()), lines(model->terms());  // the largest errors
      for (int point = -100 * 16; point < 80 * 16; ++point) {
        const double V = (point + 0.5) / 16;
        const std::vector<double> exact = exact_terms(*model, V);
        const std::vector<double> below = exact_terms(*model, V - 1. / 32);
        const std::vector<double> above = exact_terms(*model, V + 1. / 32);
        const std::vector<double> found = looked_up(table, V);
        for (std::size_t i = 0; i < exact.size(); ++i) {
          ours[i] = std::max(ours[i], std::fabs(found[i] - exact[i]));
          lines[i] = std::max(lines[i], std::fabs((below[i] + above[i]) / 2 - exact[i]));
        }
      }
      for (std::size_t i = 0; i < ours.size(); ++i) CHECK(ours[i] <= lines[i] + 1e-14);
    }
    CHECK(bytes < 1'000'000);
  }
}

}  // namespace
}  // namespace fibrowave
