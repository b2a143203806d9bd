// Prints the figures of docs/performance.md.
//
//   fibrowave_bench [--old PROGRAM] [--peer COMMAND] [--rounds N] [--only PART]
//
// The parts are memory, steps, answers, accuracy and paper.
#include <cstdio>

#include "cli/arguments.hpp"
#include "fibrowave/error.hpp"
#include "formats/number.hpp"
#include "measure/experiment.hpp"
#include "meters.hpp"
#include "platform/process.hpp"
#include "settings/plan.hpp"
#include "settings/setup.hpp"

namespace fibrowave {
namespace {

struct Bench {
  std::string old, peer;  // empty if not given
  int rounds;

  void memory() const;
  void steps() const;
  void answers() const;
  void accuracy() const;
  void paper() const;

  /// Prints a row with the best cost of this release and, if there is one, of the old.
  void beside_old(const std::string& name, int turns,
                  const std::function<double(const std::string& program)>& cost) const;
};

Settings settings_of_line(const std::string& line) { return Settings().with(words_of_line(line)); }

void Bench::beside_old(const std::string& name, int turns,
                       const std::function<double(const std::string&)>& cost) const {
  std::vector<Meter> meters = {[&] { return cost(FIBROWAVE_PROGRAM); }};
  if (!old.empty()) meters.emplace_back([&] { return cost(old); });
  const std::vector<double> best = best_in_turns(meters, turns);
  std::printf("  %-42s %8.2f", name.c_str(), best[0]);
  if (!old.empty()) std::printf("   old %8.2f   old/new %6.2f", best[1], best[1] / best[0]);
  std::puts("");
}

void Bench::memory() const {
  const auto peak = [](const std::string& settings) {
    return program_cost(FIBROWAVE_PROGRAM,
                        "run solver.shortcuts=off time.relax_ms=0 time.dt_ms=0.05 " + settings)
        .megabytes;
  };
  std::puts(
      "Peak memory of `run`: MB on the sheet, MB on ten times the nodes, bytes a further node");
  for (const char* settings :
       {"solver.diffusion=fd", "solver.diffusion=fe", "fibroblast.count=4"}) {
    const std::string line = std::string(settings) + " time.duration_ms=";
    const double sheet = peak(line + "10"), wide = peak(line + "10 tissue.width_mm=101");
    std::printf("  %-42s %8.1f %8.1f %8.0f\n", settings, sheet, wide,
                1e6 * (wide - sheet) / (501 * (1011 - 101)));
  }
  std::printf("  %-42s %8.2f\n", "ten times the duration, as a ratio",
              peak("time.duration_ms=300") / peak("time.duration_ms=30"));
}

void Bench::steps() const {
  std::vector<std::string> names;
  std::vector<Meter> meters;
  const auto add = [&](const char* name, const std::string& line, const Machine& machine = {},
                       double wave_ms = 50) {
    names.emplace_back(name);
    meters.push_back(step_meter(settings_of_line(line), wave_ms, machine));
  };
  const std::string cable = "tissue.length_mm=20 tissue.width_mm=0";
  add("sheet", "");
  add("sheet, all excited", "", {}, 150);
  if (widest_isa() == Isa::avx512) add("sheet, AVX2", "", {1, Isa::avx2});
  add("sheet, baseline", "", {1, Isa::baseline});
  add("sheet, fibroblasts", "fibroblast.count=4");
  add("sheet, fe", "solver.diffusion=fe");
  add("sheet, fd4", "solver.diffusion=fd4");
  add("sheet, 10 times the nodes", "tissue.width_mm=101");
  add("sheet, 2 threads", "", {2});
  add("sheet, 16 threads", "", {16});
  add("cable", cable, {}, 20);
  add("cable, 16 threads", cable, {16}, 20);
  names.emplace_back("Niederer slab");
  meters.push_back(step_meter(shipped_plan("data/niederer.ini").base, 20, {}));
  if (!peer.empty()) names.emplace_back("peer"), meters.push_back(command_meter(peer));

  const std::vector<double> best = best_in_turns(meters, rounds);
  std::puts("A step of the solver without shortcuts: ns per node, and its ratio to the sheet's");
  for (std::size_t i = 0; i < best.size(); ++i)
    std::printf("  %-42s %8.2f %8.2f\n", names[i].c_str(), best[i], best[i] / best[0]);

  std::puts("A step of `run` without shortcuts, with measuring and output: ns per node");
  beside_old("sheet", rounds, [](const std::string& program) {
    const std::string line = "run solver.shortcuts=off time.relax_ms=0 time.duration_ms=20";
    return 1e9 * program_cost(program, line).cpu_seconds / (4000.0 * 501 * 101);
  });
}

void Bench::answers() const {
  std::puts("Time to an answer: CPU seconds");
  const auto row = [&](const char* name, const std::string& line) {
    beside_old(name, (rounds + 8) / 9, [&](const std::string& program) {
      return program_cost(program, "run " + line).cpu_seconds;
    });
  };
  row("patchy fibrosis", "fibroblast.pattern=patchy fibroblast.count=8 fibroblast.patch_mm=2");
  row("strait, fd", "built-in:data/strait.ini");
  row("strait, fe", "built-in:data/strait.ini solver.diffusion=fe");
}

void Bench::paper() const {
  std::puts("The whole paper: CPU seconds");
  beside_old("reproduce", 1, [](const std::string& program) {
    return program_cost(program, "reproduce").cpu_seconds;
  });
}

/// The sheet of `accuracy`, along the fibres and across them. A front needs about as long for each.
constexpr double accuracy_sheet_mm[] = {24, 8};
const std::string accuracy_times = " time.relax_ms=0 time.dt_ms=0.01 ";

/// The speed of a plane wave along one axis of that sheet, when the axis has this many elements.
double plane_speed(const std::string& settings, std::size_t axis, int elements) {
  Problem problem = problem_of(settings_of_line(accuracy_times + settings));
  problem.size_mm = {accuracy_sheet_mm[axis], 0, 0};
  problem.dx_mm = accuracy_sheet_mm[axis] / elements;
  problem.sigma_S_per_m[0] = problem.sigma_S_per_m[axis];
  return Experiment(problem, {no_value, Until::arrival}).run().summary().cv_mm_per_ms;
}

void Bench::accuracy() const {
  constexpr int finest = 640, apart = 10;
  const std::string exact = "solver.diffusion=fd4 time.dt_ms=0.001 solver.quiet_step_ms=0";
  const double limit[] = {plane_speed(exact, 0, 2 * finest), plane_speed(exact, 1, 2 * finest)};
  std::printf("Time to 1%% in speed; the limits are %.5f mm/ms along the fibres and %.5f across\n",
              limit[0], limit[1]);
  std::puts("         dx_mm  error    dy_mm  error    nodes    CPU s");
  for (const std::string laplacian : {"fd", "fe", "fd4"}) {
    const std::string choice = "solver.diffusion=" + laplacian;
    // The grid is coarsened until it first misses, so a lucky change of sign does not count.
    int elements[2] = {};
    double error[2] = {};
    for (std::size_t a = 0; a < 2; ++a)
      for (int n = finest; n > 0; n -= apart) {
        const double off = plane_speed(choice, a, n) / limit[a] - 1;
        if (!(std::fabs(off) <= 0.01)) break;
        elements[a] = n, error[a] = off;
      }
    if (elements[0] == 0 || elements[1] == 0) throw RunError(laplacian + " does not reach 1%");

    const double dx = accuracy_sheet_mm[0] / elements[0], dy = accuracy_sheet_mm[1] / elements[1];
    const std::string sheet = "run " + choice + accuracy_times +
                              "stimulus.extent_mm=1.5 stimulus.extent_y_mm=1 time.duration_ms=80" +
                              " tissue.length_mm=" + format_number(accuracy_sheet_mm[0]) +
                              " tissue.width_mm=" + format_number(accuracy_sheet_mm[1]) +
                              " tissue.dx_mm=";
    std::vector<Meter> meters = {[&] {
      const std::string steps = format_number(dx) + " tissue.dy_mm=" + format_number(dy);
      return program_cost(FIBROWAVE_PROGRAM, sheet + steps).cpu_seconds;
    }};
    // Release 1.0.0 has one step for all axes, and no fd4.
    if (!old.empty() && laplacian != "fd4")
      meters.emplace_back([&] { return program_cost(old, sheet + format_number(dy)).cpu_seconds; });
    const std::vector<double> best = best_in_turns(meters, (rounds + 8) / 9);
    std::printf("  %-4s %7.4f %+5.2f%% %8.4f %+5.2f%% %8d %8.2f", laplacian.c_str(), dx,
                100 * error[0], dy, 100 * error[1], (elements[0] + 1) * (elements[1] + 1), best[0]);
    if (best.size() > 1) std::printf("   old %8.2f   old/new %6.2f", best[1], best[1] / best[0]);
    std::puts("");
  }
}

}  // namespace
}  // namespace fibrowave

int main(int argc, char** argv) try {
  using namespace fibrowave;
  const Arguments arguments =
      parse_arguments({"bench", "", "", {"--old=", "--peer=", "--rounds=", "--only="}, nullptr},
                      {argv + 1, argv + argc});
  const auto option = [&](const char* name, const char* otherwise) {
    return arguments.has(name) ? arguments.required(name) : otherwise;
  };
  const double rounds = require_number(option("--rounds", "9"), "--rounds");
  if (rounds < 1 || rounds > 1000) throw InputError("--rounds must be from 1 to 1000");
  const Bench bench{option("--old", ""), option("--peer", ""), static_cast<int>(rounds)};

  // Memory comes first: a child's peak counts what this process holds when it starts the child.
  const std::pair<std::string, void (Bench::*)() const> parts[] = {{"memory", &Bench::memory},
                                                                   {"steps", &Bench::steps},
                                                                   {"answers", &Bench::answers},
                                                                   {"accuracy", &Bench::accuracy},
                                                                   {"paper", &Bench::paper}};
  const std::string only = option("--only", "");
  const auto wanted = [&](const auto& part) { return only.empty() || only == part.first; };
  if (std::none_of(std::begin(parts), std::end(parts), wanted))
    throw InputError("--only takes memory, steps, answers, accuracy or paper");
  std::setvbuf(stdout, nullptr, _IOLBF, BUFSIZ);
  std::printf("%s, %s, %zu cores\n", version_text().c_str(), isa_name(widest_isa()),
              usable_cores());
  for (const auto& part : parts)
    if (wanted(part)) (bench.*part.second)();
  return 0;
} catch (const std::exception& error) {
  std::fprintf(stderr, "fibrowave_bench: %s\n", error.what());
  return 3;
}
