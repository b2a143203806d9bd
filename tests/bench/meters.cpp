#include "meters.hpp"

#include <fcntl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cstdio>
#include <filesystem>

#include "fibrowave/error.hpp"
#include "platform/process.hpp"
#include "tuned/solver.hpp"

namespace fibrowave {

Meter step_meter(Problem problem, double wave_ms, const Machine& machine) {
  problem.relax_ms = 0;
  Problem rough = problem;
  rough.dt_ms = 0.02;
  if (problem.size_mm[2] > 0) rough.dx_mm = 0.25;
  const auto source = std::make_shared<Solver>(rough, Machine{});
  while (source->time_ms() < wave_ms) source->step();

  problem.shortcuts = false;
  problem.stimuli.clear();
  const std::size_t variables = problem.myocyte->variables().size();
  problem.initial_state = [source, variables](const Point& at, double* state) {
    for (std::size_t i = 0; i < variables; ++i)
      state[i] = source->value(i, source->grid().nearest(at));
  };
  return [solver = std::make_shared<Solver>(problem, machine)] {
    const double nodes = solver->grid().size(), steps = std::ceil(1e7 / std::max(nodes, 4e3));
    solver->step();  // Brings the state back into the caches.
    const double start = seconds_now();
    for (int n = 0; n < steps; ++n) solver->step();
    return 1e9 * (seconds_now() - start) / (steps * nodes);
  };
}

Meter command_meter(const std::string& command) {
  return [command] {
    std::FILE* output = popen(command.c_str(), "r");
    double cost = 0;
    for (char line[256]; output && std::fgets(line, sizeof line, output);)
      cost = std::strtod(line, nullptr);
    if (!output || pclose(output) != 0 || !(cost > 0))
      throw RunError(command + " did not print its ns per node per step");
    return cost;
  };
}

ProgramCost program_cost(std::vector<std::string> arguments) {
  std::string folder = std::filesystem::temp_directory_path() / "fibrowave-bench-XXXXXX";
  if (!mkdtemp(folder.data())) throw RunError("cannot create " + folder);
  arguments.insert(arguments.begin(), FIBROWAVE_PROGRAM);
  arguments.insert(arguments.end(), {"--out", folder});
  std::vector<char*> words(arguments.size() + 1, nullptr);
  for (std::size_t i = 0; i < arguments.size(); ++i) words[i] = arguments[i].data();

  const double start = seconds_now();
  const pid_t child = fork();
  if (child == 0) {
    dup2(open("/dev/null", O_WRONLY), STDOUT_FILENO);
    execv(words[0], words.data());
    _exit(127);
  }
  int status = -1;
  rusage usage{};
  if (child > 0) wait4(child, &status, 0, &usage);
  const double seconds = seconds_now() - start;
  std::filesystem::remove_all(folder);
  if (status != 0) throw RunError("fibrowave " + arguments[1] + " failed");
  return {seconds, usage.ru_maxrss * 1024 / 1e6};
}

}  // namespace fibrowave
