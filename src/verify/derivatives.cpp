// The equations themselves: each cell model's derivatives, and the fibroblasts' resting states.
#include "verify/derivatives.hpp"

#include "cell/catalogue.hpp"
#include "formats/shipped.hpp"
#include "numerics/roots.hpp"
#include "settings/setup.hpp"
#include "verify/verify.hpp"

namespace fibrowave {
namespace {

std::shared_ptr<const CellModel> cell_under_test(const Verifier& verifier,
                                                 const std::string& model) {
  std::string section = "myocyte";
  for (const CatalogueEntry& entry : cell_catalogue())
    if (entry.fibroblast && model == entry.name) section = "fibroblast";
  return cell_of(verifier.settings({section + ".model=" + model}), section);
}

void check_derivatives(Verifier& verifier, const std::string& model, const std::string& origin) {
  const Table theirs = independent_derivatives(model), ours = our_derivatives(verifier, model);
  // On three of its singularities the CellML switches to a rounded limit, and ours is exact.
  std::vector<double> expected[2], measured[2];
  for (std::size_t row = 0; row < theirs.rows.size(); ++row) {
    const bool singular = theirs.find_column("singular") && theirs.number(row, "singular") == 1;
    for (const std::string& column : theirs.columns) {
      if (!is_derivative(column)) continue;
      expected[singular].push_back(theirs.number(row, column));
      measured[singular].push_back(ours.number(row, column));
    }
  }
  verifier.expect_all(model + ": worst of " + std::to_string(expected[0].size()) + " derivatives",
                      expected[0], measured[0], derivative_floor, derivative_share, origin);
  if (!expected[1].empty())
    verifier.expect_all(model + ": worst on a singularity", expected[1], measured[1],
                        derivative_floor, 2e-4, origin);
}

/// Finds the potential at which no current flows once the gates have settled.
void check_fibroblast_rest(Verifier& verifier, const std::string& model, double rest_mV,
                           double tolerance_mV, double slope_nS, const std::string& origin) {
  const auto cell = cell_under_test(verifier, model);
  const double Cf = verifier.settings({}).number("fibroblast.capacitance_pF");
  const auto current_pA = [&](double V) {
    std::vector<double> y = cell->initial_state(), rate(cell->gates()), factor(cell->factors());
    y[0] = V;
    cell->voltage_terms(V, y.data() + 1, rate.data(), factor.data());
    return -Cf * cell->derivatives(y)[0];
  };
  const double V = find_root(current_pA, -120, 40, 1e-9);
  verifier.expect(model + ": rest, mV", rest_mV, V, tolerance_mV, origin);
  verifier.expect(model + ": slope at rest, nS", slope_nS,
                  (current_pA(V + 1e-3) - current_pA(V - 1e-3)) / 2e-3, 5e-4, origin);
}

}  // namespace

Table independent_derivatives(const std::string& model) {
  return shipped_table("reference/independent/" + model + "_derivatives.csv");
}

Table our_derivatives(const Verifier& verifier, const std::string& model) {
  const auto cell = cell_under_test(verifier, model);
  Table table = independent_derivatives(model);
  for (std::size_t row = 0; row < table.rows.size(); ++row) {
    std::vector<double> y = cell->initial_state();
    for (std::size_t i = 0; i < y.size(); ++i) y[i] = table.number(row, cell->variables()[i].name);
    const std::vector<double> slope = cell->derivatives(y);
    for (std::size_t i = 0; i < y.size(); ++i)
      table.rows[row][table.column("d_" + cell->variables()[i].name)] = slope[i];
  }
  return table;
}

void verify_derivatives(Verifier& verifier) {
  for (const char* model : {"crn98", "tt06_epi"})
    check_derivatives(verifier, model, "Myokit, from the CellML");
  for (const char* model : {"morgan2016", "maccannell2007"})
    check_derivatives(verifier, model, "second transcription");
  check_fibroblast_rest(verifier, "morgan2016", -46.719, 5e-4, 0.254, "separate trial code");
  check_fibroblast_rest(verifier, "maccannell2007", -49.6, 0.05, 0.436, "separate trial code");
  check_fibroblast_rest(verifier, "passive", -46, 1e-6, 0.23, "Mortensen 2021");
}

}  // namespace fibrowave
