#include "meters.hpp"

#include <fcntl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cstdio>
#include <ctime>
#include <filesystem>

#include "fibrowave/error.hpp"
#include "formats/text.hpp"
#include "measure/experiment.hpp"
#include "platform/process.hpp"
#include "settings/setup.hpp"

namespace fibrowave {

std::vector<std::string> words_of_line(const std::string& line) {
  std::vector<std::string> words = split(line, ' ');
  words.erase(std::remove(words.begin(), words.end(), ""), words.end());
  return words;
}

std::vector<double> best_in_turns(const std::vector<Meter>& meters, int rounds) {
  std::vector<double> best(meters.size(), infinity);
  for (int round = 0; round < rounds; ++round)
    for (std::size_t i = 0; i < meters.size(); ++i) best[i] = std::min(best[i], meters[i]());
  return best;
}

Meter step_meter(const Settings& settings, double wave_ms, const Machine& machine) {
  Problem problem = problem_of(settings);
  problem.relax_ms = 0;
  Problem rough = problem;
  rough.dt_ms = 0.02;
  if (problem.size_mm[2] > 0) rough.dx_mm = 0.25;
  const auto source = std::make_shared<Experiment>(rough, Protocol{wave_ms});
  source->run();

  problem.shortcuts = false;
  problem.stimuli.clear();
  const std::size_t variables = problem.myocyte->variables().size();
  problem.initial_state = [source, variables](const Point& at, double* state) {
    for (std::size_t i = 0; i < variables; ++i)
      state[i] = source->solver().value(i, source->solver().grid().nearest(at));
  };
  const auto now = [alone = machine.threads == 1] {
    return alone ? static_cast<double>(std::clock()) / CLOCKS_PER_SEC : seconds_now();
  };
  return [solver = std::make_shared<Solver>(problem, machine), now] {
    const double nodes = solver->grid().size(), steps = std::ceil(1e7 / std::max(nodes, 4e3));
    solver->step();  // Brings the state back into the caches.
    const double start = now();
    for (int n = 0; n < steps; ++n) solver->step();
    return 1e9 * (now() - start) / (steps * nodes);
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

ProgramCost program_cost(const std::string& program, const std::string& arguments) {
  std::string folder = std::filesystem::temp_directory_path() / "fibrowave-bench-XXXXXX";
  if (!mkdtemp(folder.data())) throw RunError("cannot create " + folder);
  std::vector<std::string> line = words_of_line(arguments + " --threads 1 --out");
  line.insert(line.begin(), program);
  line.push_back(folder);
  std::vector<char*> words(line.size() + 1, nullptr);
  for (std::size_t i = 0; i < line.size(); ++i) words[i] = line[i].data();

  const pid_t child = fork();
  if (child == 0) {
    for (const int stream : {STDOUT_FILENO, STDERR_FILENO})
      dup2(open("/dev/null", O_WRONLY), stream);
    execvp(words[0], words.data());
    _exit(127);
  }
  int status = -1;
  rusage usage{};
  if (child > 0) wait4(child, &status, 0, &usage);
  std::filesystem::remove_all(folder);
  if (status != 0) throw RunError("this command failed: " + program + " " + arguments);
  const auto seconds = [](const timeval& time) { return time.tv_sec + 1e-6 * time.tv_usec; };
  return {seconds(usage.ru_utime) + seconds(usage.ru_stime), usage.ru_maxrss * 1024 / 1e6};
}

}  // namespace fibrowave
