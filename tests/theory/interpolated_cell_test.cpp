#include "theory/interpolated_cell.hpp"

#include <doctest.h>

#include <algorithm>
#include <cmath>
#include <random>

namespace fibrowave::theory {
namespace {

std::vector<double> terms_of_cell(const CellModel& cell, double V) {
  const std::size_t gates = cell.gates();
  std::vector<double> terms(2 * gates + cell.factors());
  cell.voltage_terms(V, terms.data(), &terms[gates], &terms[2 * gates]);
  return terms;
}

TEST_CASE("interpolated cell: random myocytes keep their terms at random potentials") {
  std::mt19937 bits(1);
  const auto uniform = [&](double low, double high) {
    return low + (high - low) * (bits() / 0x1p32);
  };
  double worst = 0;
  for (int trial = 0; trial < 20; ++trial) {
    const auto exact = built_in_cell("crn98", {{"scale_K1", uniform(0.1, 10)},
                                               {"scale_NaCa", uniform(0.1, 10)},
                                               {"K_o_mM", uniform(2, 12)},
                                               {"Na_o_mM", uniform(70, 160)}});
    const InterpolatedCell interpolated(exact);
    // The rates jump at -40 mV, and the intervals end at 200 mV.
    std::vector<double> potentials = {-40, std::nextafter(-40.0, -41.0), -200, -199.99, 200};
    while (potentials.size() < 1000) potentials.push_back(uniform(-210, 210));
    for (const double V : potentials) {
      const std::vector<double> found = terms_of_cell(interpolated, V);
      const std::vector<double> right = terms_of_cell(*exact, V);
      for (std::size_t i = 0; i < right.size(); ++i) {
        const double error = std::fabs(found[i] / right[i] - 1);
        REQUIRE(std::isfinite(error));
        worst = std::max(worst, error);
      }
    }
  }
  CHECK(worst < 1e-12);
}

}  // namespace
}  // namespace fibrowave::theory
