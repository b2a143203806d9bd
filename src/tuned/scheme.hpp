// What the tissues of one solver share: the problem, its medium, the threads and the steppers.
#pragma once

#include <cstdint>
#include <optional>

#include "medium/pacing.hpp"
#include "numerics/machine.hpp"
#include "tuned/stepper.hpp"

namespace fibrowave {

struct Scheme {
  /// Throws InputError for a problem that cannot be solved.
  Scheme(const Problem& problem, const Machine& machine);

  /// A stepper that takes `steps` steps of dt at once.
  struct Level {
    std::int64_t steps;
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
