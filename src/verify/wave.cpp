// The travelling wave of the full equations, against a fine cable that is paced until it settles.
// The two share only the cell models.
#include "theory/wave.hpp"

#include "settings/setup.hpp"
#include "verify/verify.hpp"

namespace fibrowave {

void verify_wave(Verifier& verifier) {
  std::vector<std::pair<std::string, std::string>> cases = {{"0", "600"}};
  if (verifier.full) cases.insert(cases.end(), {{"0", "1000"}, {"4", "600"}, {"8", "1000"}});
  for (const auto& [count, period] : cases) {
    const Settings settings = verifier.settings(
        {"tissue.length_mm=6", "tissue.width_mm=0", "tissue.dx_mm=0.025", "stimulus.extent_mm=0.5",
         "stimulus.amplitude_pA=-4000", "fibroblast.count=" + count, "stimulus.period_ms=" + period,
         "stimulus.beats=20"});
    const Problem problem = problem_of(settings);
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
