// The travelling wave of the full equations, against a fine cable that is paced until it settles.
// The two share only the cell models.
#include "theory/wave.hpp"

#include "cell/crn98.hpp"
#include "settings/setup.hpp"
#include "verify/verify.hpp"

namespace fibrowave {
namespace {

/// CRN98 with its Na+ and K+ held, as the wave has them. Otherwise a cable would drift for minutes.
struct HeldIons final : CellModel {
  std::shared_ptr<const CellModel> cell;

  explicit HeldIons(const std::shared_ptr<const CellModel>& free)
      : CellModel(free->variables(), free->gates(), free->factors()), cell(free) {}
  void voltage_terms(double V, double* steady, double* rate, double* factor) const override {
    cell->voltage_terms(V, steady, rate, factor);
  }
  void slopes(const double* y, const double* factor, double stimulus, double* dy) const override {
    cell->slopes(y, factor, stimulus, dy);
    dy[Crn98::Nai] = dy[Crn98::Ki] = 0;
  }
};

}  // namespace

void verify_wave(Verifier& verifier) {
  std::vector<std::pair<std::string, std::string>> cases = {{"0", "600"}};
  if (verifier.full) cases.insert(cases.end(), {{"0", "1000"}, {"4", "600"}, {"8", "1000"}});
  for (const auto& [count, period] : cases) {
    const Settings settings = verifier.settings(
        {"tissue.length_mm=6", "tissue.width_mm=0",
         verifier.full ? "tissue.dx_mm=0.025" : "tissue.dx_mm=0.05", "solver.diffusion=fd4",
         "stimulus.extent_mm=0.5", "stimulus.amplitude_pA=-4000", "fibroblast.count=" + count,
         "stimulus.period_ms=" + period,
         verifier.full ? "stimulus.beats=50" : "stimulus.beats=15"});
    Problem problem = problem_of(settings);
    problem.myocyte = std::make_shared<HeldIons>(problem.myocyte);
    const Biomarkers cable =
        Experiment(problem, protocol_of(settings), verifier.machine).run().summary();
    const theory::CoupledCells cells{problem, problem.fibroblast_count.values[0]};
    const auto wave = theory::solve_wave(cells, problem.stimuli[0].period_ms);
    if (!wave) throw RunError("no travelling wave was found");

    const std::string name = "N = " + count + ", B = " + period + ": ", origin = "our paced cable";
    verifier.expect(name + "speed, mm/ms", cable.cv_mm_per_ms,
                    wave->c * std::sqrt(problem.diffusivity(0)), 0.005 * cable.cv_mm_per_ms,
                    origin);
    const ActionPotential shape = theory::action_potential(wave->course[0].Vm, wave->course);
    verifier.expect(name + "peak, mV", cable.v_peak_mV, shape.peak(), 1, origin);
    verifier.expect(name + "APD90, ms", cable.apd90_ms, shape.apd90(), 0.02 * cable.apd90_ms,
                    origin);
  }
}

}  // namespace fibrowave
