// What the tissues of one solver share: the problem, its medium, the threads and the steppers.
#pragma once

#include <cstdint>
#include <optional>

#include "medium/pacing.hpp"
#include "numerics/machine.hpp"
#include "tuned/limits.hpp"
#include "tuned/stepper.hpp"

namespace fibrowave {

struct Scheme {
  /// Throws InputError for a problem that cannot be solved.
  Scheme(const Problem& problem, const Machine& machine);

  struct Level : StepLength {
    std::unique_ptr<Stepper> stepper;
  };

  Problem problem;
  Machine machine;
  Medium medium;
  Pacing pacing;
  Membrane membrane;
  std::optional<Membrane> remodelled;
  Team team;
  /// The first takes single steps, and the others are for quiet blocks. `plain` has none.
  std::vector<Level> levels;
};

}  // namespace fibrowave
