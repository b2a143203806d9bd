// A plane wave whose normal is n obeys the cable's equation with the diffusivity n . D n. So along
// or across fibres at any angle, it must come to the speed that it has in a cable.
//
// Distances are in units of sqrt(n . D n x 1 ms), in which all these waves are the same. Each
// starts as a smooth step, and is timed at the centre of a square before the sides can disturb it
// there.
#include "formats/number.hpp"
#include "measure/experiment.hpp"
#include "numerics/cosine.hpp"
#include "settings/setup.hpp"
#include "verify/verify.hpp"

namespace fibrowave {
namespace {

/// Of a wave that travels along (0) or across (1) the fibres, at `degrees` from x.
double plane_wave_speed(Problem problem, std::size_t direction, double degrees,
                        const Machine& machine) {
  constexpr double start = -4, first_mark = -1.5, second_mark = 1.5;
  const double unit = std::sqrt(problem.diffusivity(direction));
  const Point normal = {cos_pi(degrees / 180), sin_pi(degrees / 180), 0};
  const Point centre = {problem.size_mm[0] / 2, problem.size_mm[1] / 2, 0};
  problem.fibre_angle_deg = {{degrees - 90.0 * direction}};
  problem.stimuli.clear();
  problem.initial_state = [=](const Point& at, double* y) {
    const double ahead = (normal[0] * (at[0] - centre[0]) + normal[1] * (at[1] - centre[1])) / unit;
    y[0] += 70 / (1 + math::exp(2 * (ahead - start)));
  };
  Protocol protocol{5};
  protocol.activation_map = true;
  Experiment experiment(problem, protocol, machine);
  experiment.run();
  const auto arrival = [&](double mark) {
    return experiment.maps().activation_near_ms(
        {centre[0] + mark * unit * normal[0], centre[1] + mark * unit * normal[1], 0});
  };
  return (second_mark - first_mark) * unit / (arrival(second_mark) - arrival(first_mark));
}

}  // namespace

void verify_fibres(Verifier& verifier) {
  const Settings base = verifier.settings(
      {"tissue.length_mm=3.2", "tissue.width_mm=3.2", "time.relax_ms=0", "time.dt_ms=0.01"});
  Table table({"wave", "angle_deg", "diffusion", "dx_mm", "speed_mm_per_ms", "error_percent"});
  for (const std::size_t direction : {0U, 1U}) {
    const std::string wave = direction == 0 ? "along" : "across";
    const double exact = plane_wave_speed(
        problem_of(base.with({"tissue.width_mm=0", "tissue.dx_mm=0.01", "solver.diffusion=fd4"})),
        direction, 0, verifier.machine);
    for (const double angle : {30, 45}) {
      for (const std::string diffusion : {"fd", "fe"}) {
        Problem problem = problem_of(base.with({"solver.diffusion=" + diffusion}));
        std::vector<double> speeds;
        for (std::size_t level = 0; level < 2 + direction + verifier.full; ++level) {
          speeds.push_back(
              plane_wave_speed(problem, direction, angle + 90.0 * direction, verifier.machine));
          table.add_row({wave, angle, diffusion, problem.dx_mm, speeds.back(),
                         100 * (speeds.back() / exact - 1)});
          problem.dx_mm /= 2;
        }
        verifier.expect(
            diffusion + ", " + wave + " fibres at " + format_number(angle) + ": limit, mm/ms",
            exact, richardson(speeds[speeds.size() - 2], speeds.back()), 0.01 * exact,
            "our fine cable");
      }
    }
  }
  verifier.keep("fibres.csv", table);
}

}  // namespace fibrowave
