// Things that can be timed: a step of our solver, and other programs.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "numerics/machine.hpp"
#include "settings/settings.hpp"

namespace fibrowave {

/// The words of a line, such as "key=value key=value".
std::vector<std::string> words_of_line(const std::string& line);

/// Each call does the work once more, and returns its cost.
using Meter = std::function<double()>;

/// Lets the meters take turns, so that all see the same machine, and returns the best of each.
std::vector<double> best_in_turns(const std::vector<Meter>& meters, int rounds);

/// Steps without shortcuts, from the state that the wave has at `wave_ms`. The cost is in ns per
/// node per step: of CPU time on one thread, and of the clock on the wall on several.
Meter step_meter(const Settings& settings, double wave_ms, const Machine& machine);

/// Runs a shell command whose last line of output starts with its cost.
Meter command_meter(const std::string& command);

struct ProgramCost {
  double cpu_seconds, megabytes;
};
/// Runs a release of fibrowave on one thread into a scratch folder.
ProgramCost program_cost(const std::string& program, const std::string& arguments);

}  // namespace fibrowave
