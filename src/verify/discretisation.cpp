// How far results at the paper's dx and dt are from those of the equations themselves.
//
// Each quantity is measured on a uniform cable as dx and dt are halved together. All Laplacians
// must come to one limit, and in the limit the speed goes as the root of the conductivity.
#include "formats/number.hpp"
#include "numerics/roots.hpp"
#include "settings/setup.hpp"
#include "verify/verify.hpp"

namespace fibrowave {
namespace {

struct CableQuantity {
  std::string name, unit;
  double (*measure)(const Problem&, const Machine&);
  int levels;
  double resolution = 0;  ///< Of the measurement itself.
};

Biomarkers cable_beat(const Problem& problem, Until until, const Machine& machine) {
  return Experiment(problem, {no_value, until}, machine).run().summary();
}

double speed_along(const Problem& problem, const Machine& machine) {
  return cable_beat(problem, Until::outcome, machine).cv_mm_per_ms;
}

double speed_across(const Problem& given, const Machine& machine) {
  Problem problem = given;
  problem.size_mm[0] = 8;
  problem.sigma_S_per_m[0] = problem.sigma_S_per_m[1];
  return speed_along(problem, machine);
}

double cable_apd90(const Problem& problem, const Machine& machine) {
  return cable_beat(problem, Until::rest, machine).apd90_ms;
}

constexpr double count_resolution = 0.001;

double critical_count(const Problem& given, const Machine& machine) {
  Problem problem = given;
  const auto outcome = [&](double count) {
    problem.fibroblast_count = {{count}};
    return cable_beat(problem, Until::outcome, machine).propagated - 0.5;
  };
  return find_root(outcome, 10, 12, count_resolution);
}

class RefinementStudy {
 public:
  explicit RefinementStudy(Verifier& verifier) : verifier_(verifier) {}

  /// Returns the limit with `fe`.
  Limit refine(const CableQuantity& quantity) {
    plot_.panels.push_back({quantity.name,
                            {"dx (mm), with dt = dx/(20 mm/ms)", 0},
                            {quantity.name + " (" + quantity.unit + ")"}});
    const Limit fd = refine(quantity, "fd"), fe = refine(quantity, "fe");
    plot_.panels.back().guides.push_back({PlotGuide::horizontal, fe.value, "limit with fe"});
    verifier_.expect_same_limit(quantity.name + ", fe: limit, " + quantity.unit, fd, fe,
                                "our limit with fd");
    verifier_.expect_same_limit(quantity.name + ", fd4: limit, " + quantity.unit, fd,
                                refine(quantity, "fd4"), "our limit with fd");
    return fe;
  }

  void keep() {
    verifier_.keep("discretisation.csv", table_);
    verifier_.keep("discretisation.svg", plot_);
  }

 private:
  Limit refine(const CableQuantity& quantity, const std::string& diffusion) {
    const Problem paper = problem_of(verifier_.settings(
        {"tissue.length_mm=20", "tissue.width_mm=0", "solver.diffusion=" + diffusion}));
    const auto measure = [&](int dx_halvings, int dt_halvings) {
      Problem problem = paper;
      problem.dx_mm /= 1 << dx_halvings;
      problem.dt_ms /= 1 << dt_halvings;
      problem.quiet_step_ms /= 1 << dt_halvings;
      return quantity.measure(problem, verifier_.machine);
    };
    PlotSeries series{diffusion, {}, {}, PlotLine::solid, PlotMarker::circle};
    std::vector<double> changes;
    for (int level = 0; level < quantity.levels; ++level) {
      series.x.push_back(paper.dx_mm / (1 << level));
      series.y.push_back(measure(level, level));
      if (level > 0) changes.push_back(series.y[level] - series.y[level - 1]);
    }
    Limit limit = extrapolate(series.y);
    limit.error += 2 * quantity.resolution;
    const double at_paper = series.y[0], order = observed_order(changes);
    table_.add_row({quantity.name, quantity.unit, diffusion, at_paper, limit.value, limit.error,
                    at_paper - limit.value, at_paper - richardson(at_paper, measure(0, 1)), order});
    // With fd4, the errors of dx and dt have different orders, and neither outweighs the other.
    if (quantity.resolution == 0 && diffusion != "fd4")
      verifier_.expect(quantity.name + ", " + diffusion + ": order", 2, order, 0.5, "theory");
    plot_.panels.back().series.push_back(series);
    return limit;
  }

  Verifier& verifier_;
  Table table_{{"quantity", "unit", "diffusion", "at_paper_steps", "limit", "error_of_limit",
                "error_at_paper_steps", "part_due_to_dt", "order"}};
  Plot plot_{"Refinement from the paper's dx and dt"};
};

}  // namespace

void verify_discretisation(Verifier& verifier) {
  RefinementStudy study(verifier);
  const Limit along = study.refine({"Speed along", "mm/ms", speed_along, 3 + verifier.full});
  const Limit across = study.refine({"Speed across", "mm/ms", speed_across, 4 + verifier.full});
  const double ratio = std::sqrt(0.0176 / 0.1334);
  verifier.expect_same_limit("Speed across = along sqrt(sigma ratio), mm/ms",
                             {along.value * ratio, along.error * ratio}, across,
                             "scaling, Table 1");
  if (verifier.full) {
    study.refine({"APD90", "ms", cable_apd90, 3, 0.001});
    study.refine({"Critical count", "per myocyte", critical_count, 3, count_resolution});
  }
  study.keep();
}

}  // namespace fibrowave
