// Prints the figures of docs/performance.md, each beside its target.
//
//   fibrowave_bench [--yardstick COMMAND] [--peer COMMAND] [--rounds N] [--only memory|steps|paper]
//
// Cases take turns for several rounds, and each keeps its best, so that all see the same machine.
#include <cstdio>
#include <map>

#include "cli/arguments.hpp"
#include "formats/number.hpp"
#include "meters.hpp"
#include "numerics/elementary.hpp"

namespace fibrowave {
namespace {

void show(const std::string& what, double value, const char* relation, double target) {
  if (std::isnan(value)) return;
  const bool met = relation[0] == '>' ? value >= target : value <= target;
  std::printf("  %-50s %8.2f   target %s %-5.4g %s\n", what.c_str(), value, relation, target,
              met ? "met" : "MISSED");
}

Problem sheet(const std::function<void(Problem&)>& change = [](Problem&) {}) {
  Problem problem;
  change(problem);
  return problem;
}

Problem niederer_slab() {
  Problem problem;
  problem.size_mm = {20, 7, 3};
  problem.myocyte = built_in_cell("tt06_epi");
  problem.stimuli = {{{0, 0, 0}, {1.5, 1.5, 1.5}, -3571.4}};
  return problem;
}

void bench_steps(const Arguments& arguments) {
  std::vector<std::pair<std::string, Meter>> meters;
  for (const char* other : {"--yardstick", "--peer"})
    if (arguments.has(other))
      meters.emplace_back(other + 2, command_meter(arguments.required(other)));
  const auto add = [&](const char* name, const Problem& problem, const Machine& machine = {}) {
    meters.emplace_back(name, step_meter(problem, problem.size_mm[0], machine));
  };
  const Problem tiny = sheet([](Problem& p) { p.size_mm = {20, 0, 0}; });
  add("sheet", sheet());
  meters.emplace_back("sheet, all excited", step_meter(sheet(), 150, {}));
  if (widest_isa() == Isa::avx512) add("sheet, AVX2", sheet(), {1, Isa::avx2});
  add("sheet, baseline", sheet(), {1, Isa::baseline});
  add("sheet, fibroblasts", sheet([](Problem& p) { p.fibroblast_count = {{4}}; }));
  add("sheet, fe", sheet([](Problem& p) { p.diffusion = Diffusion::fe; }));
  add("sheet, 2 threads", sheet(), {2});
  add("sheet, 16 threads", sheet(), {16});
  add("sheet, 10 times the nodes", sheet([](Problem& p) { p.size_mm[1] = 101; }));
  add("cable", tiny);
  add("cable, 16 threads", tiny, {16});
  add("Niederer slab", niederer_slab());

  std::map<std::string, double> best;
  const double rounds =
      arguments.has("--rounds") ? require_number(arguments.required("--rounds"), "--rounds") : 9;
  for (int round = 0; round < rounds; ++round)
    for (const auto& [name, meter] : meters)
      best[name] = std::min(meter(), round == 0 ? infinity : best[name]);

  std::printf("ns per node per step; shortcuts off, a wave on the tissue, %s, %zu cores\n",
              isa_name(widest_isa()), available_cores());
  for (const auto& meter : meters)
    std::printf("  %-50s %8.2f\n", meter.first.c_str(), best[meter.first]);
  std::puts(arguments.has("--yardstick") ? "Ratios" : "Ratios; no yardstick was given");
  const auto ratio = [&](const std::string& a, const std::string& b, const char* relation,
                         double target) {
    if (best.count(a) && best.count(b)) show(a + " / " + b, best[a] / best[b], relation, target);
  };
  ratio("yardstick", "sheet", ">=", widest_isa() == Isa::avx512 ? 20 : 13);
  ratio("yardstick", "sheet, AVX2", ">=", 13);
  ratio("yardstick", "Niederer slab", ">=", 12);
  ratio("peer", "sheet", ">=", 8);
  ratio("sheet, fibroblasts", "sheet", "<=", 1.4);
  ratio("sheet, fe", "sheet", "<=", 4);
  ratio("sheet", "sheet, 2 threads", ">=", 1.8);
  ratio("sheet, 16 threads", "sheet", "<=", 1.1);
  ratio("cable, 16 threads", "cable", "<=", 1.1);
  ratio("sheet, 10 times the nodes", "sheet", "<=", 1.3);
}

void bench_memory() {
  const auto peak = [](const std::string& width, const std::string& duration) {
    return program_cost({"run", "solver.shortcuts=off", "time.relax_ms=0", "time.dt_ms=0.05",
                         "tissue.width_mm=" + width, "time.duration_ms=" + duration})
        .megabytes;
  };
  const double usual = peak("10", "50");
  std::puts("Peak memory of `run`; the target is 400 bytes a node and 20 MB");
  show("sheet, MB", usual, "<=", 20 + 400e-6 * 501 * 101);
  show("10 times the nodes, MB", peak("101", "50"), "<=", 20 + 400e-6 * 501 * 1011);
  show("10 times the duration / sheet", peak("10", "500") / usual, "<=", 1.02);
}

void bench_paper() {
  const double seconds = program_cost({"reproduce", "--threads", "2"}).seconds;
  std::puts("Time to an answer");
  show("reproduce on 2 threads, s", seconds, "<=", 300);
}

}  // namespace
}  // namespace fibrowave

int main(int argc, char** argv) try {
  using namespace fibrowave;
  const Arguments arguments = parse_arguments(
      {"bench", "", "", {"--yardstick=", "--peer=", "--rounds=", "--only="}, nullptr},
      {argv + 1, argv + argc});
  const auto wanted = [&](const char* part) {
    return !arguments.has("--only") || arguments.required("--only") == part;
  };
  // Memory comes first: a child's peak counts what this process holds when it starts the child.
  if (wanted("memory")) bench_memory();
  if (wanted("steps")) bench_steps(arguments);
  if (wanted("paper")) bench_paper();
  return 0;
} catch (const std::exception& error) {
  std::fprintf(stderr, "fibrowave_bench: %s\n", error.what());
  return 3;
}
