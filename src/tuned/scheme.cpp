#include "tuned/scheme.hpp"

#include "tuned/limits.hpp"

namespace fibrowave {

Scheme::Scheme(const Problem& given, const Machine& chosen)
    : problem(check_steps(check_problem(given))),
      machine(chosen),
      medium(problem),
      pacing(problem, medium),
      membrane(problem, medium.has_fibroblasts(), machine.isa),
      team(machine.split_finely ? machine.threads : std::min(machine.threads, available_cores()),
           machine.split_finely) {
  require_plain_arithmetic(machine.isa);
  if (medium.has_remodelling())
    remodelled.emplace(problem, medium.has_fibroblasts(), machine.isa, true);
  if (problem.method == Method::plain) return;

  const auto make = problem.reaction == Reaction::fast  ? fast_stepper
                    : problem.reaction == Reaction::rk4 ? rk4_stepper
                                                        : irk4_stepper;
  for (const std::int64_t steps : step_lengths(problem)) {
    const double h = steps * problem.dt_ms;
    std::unique_ptr<Stepper> stepper = make(membrane, h);
    if (remodelled) stepper = mixed_stepper(membrane, std::move(stepper), make(*remodelled, h));
    levels.push_back({steps, std::move(stepper)});
  }
}

}  // namespace fibrowave
