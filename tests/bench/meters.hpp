// Things that can be timed: a step of our solver, and other programs.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "fibrowave/problem.hpp"
#include "numerics/machine.hpp"

namespace fibrowave {

/// Each call does a little more work, and returns its cost in ns per node per step.
using Meter = std::function<double()>;

/// Steps `problem` without shortcuts, from the state that its wave has at `wave_ms`.
Meter step_meter(Problem problem, double wave_ms, const Machine& machine);

/// Runs a shell command whose last line of output starts with its cost.
Meter command_meter(const std::string& command);

struct ProgramCost {
  double seconds, megabytes;
};
/// Runs the program fibrowave into a scratch folder, and measures its time and peak memory.
ProgramCost program_cost(std::vector<std::string> arguments);

}  // namespace fibrowave
