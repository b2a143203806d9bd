// The time loop allocates nothing. To see that, this file replaces operator new for all the tests,
// except under a sanitizer, which brings its own.
#include <doctest.h>

#include <atomic>
#include <cstdlib>
#include <new>

#include "fibrowave/simulation.hpp"
#include "settings/setup.hpp"

#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
#define FIBROWAVE_SANITIZED
#elif defined(__has_feature)
#if __has_feature(address_sanitizer) || __has_feature(thread_sanitizer)
#define FIBROWAVE_SANITIZED
#endif
#endif

#ifndef FIBROWAVE_SANITIZED

namespace {

std::atomic<std::size_t> allocations_so_far{0};

void* counted_allocation(std::size_t bytes, std::size_t alignment) {
  ++allocations_so_far;
  if (void* memory = std::aligned_alloc(alignment, (bytes / alignment + 1) * alignment))
    return memory;
  throw std::bad_alloc();
}

template <class Action>
std::size_t allocations_in(Action action) {
  const std::size_t before = allocations_so_far;
  action();
  return allocations_so_far - before;
}

}  // namespace

// The forms for arrays and without exceptions call these.
void* operator new(std::size_t bytes) {
  return counted_allocation(bytes, alignof(std::max_align_t));
}
void* operator new(std::size_t bytes, std::align_val_t alignment) {
  return counted_allocation(bytes, static_cast<std::size_t>(alignment));
}
void operator delete(void* memory) noexcept { std::free(memory); }
void operator delete(void* memory, std::size_t) noexcept { std::free(memory); }
void operator delete(void* memory, std::align_val_t) noexcept { std::free(memory); }
void operator delete(void* memory, std::size_t, std::align_val_t) noexcept { std::free(memory); }

namespace fibrowave {

TEST_CASE("the time loop and its observers allocate nothing, on one thread or several") {
  // The relaxation, the change to the full grid, two pulses and long steps all fall in the run.
  const Settings strait = Settings().with(
      {"tissue.length_mm=2", "tissue.width_mm=0.6", "fibroblast.pattern=strait",
       "fibroblast.count=4", "fibroblast.width_mm=0.2", "stimulus.beats=2", "stimulus.period_ms=1",
       "stimulus.duration_ms=0.3", "stimulus.amplitude_pA=-20000", "time.relax_ms=0.6",
       "time.duration_ms=1.5", "time.dt_ms=0.015"});
  for (const std::string reaction : {"fast", "rk4", "irk4"})
    for (const std::string diffusion : {"fd", "fe"})
      for (const std::size_t threads : {1, 3}) {
        INFO(reaction, ", ", diffusion, ", ", threads, " threads");
        Setup setup = checked_setup(
            strait.with({"solver.reaction=" + reaction, "solver.diffusion=" + diffusion}));
        setup.protocol.activation_map = setup.protocol.apd_map = true;
        const Machine machine{threads, widest_isa(), true};
        std::optional<Experiment> experiment;
        CHECK(allocations_in([&] { experiment.emplace(setup.problem, setup.protocol, machine); }) >
              0);
        CHECK(allocations_in([&] { experiment->run(); }) == 0);
        CHECK(experiment->solver().value(0, {0, 3, 0}) > 0);
      }
}

TEST_CASE("stepping a Simulation with one's own cell model allocates nothing") {
  struct Leak : CellModel {
    Leak() : CellModel({{"V_mV", -80}}) {}
    void slopes(const double* y, const double*, double stimulus, double* dy) const override {
      dy[0] = -0.1 * (y[0] + 80) - stimulus;
    }
  };
  Problem problem;
  problem.size_mm = {4, 0, 0};
  problem.myocyte = std::make_shared<Leak>();
  problem.relax_ms = 1;
  Simulation cable(problem);
  CHECK(allocations_in([&] { cable.advance_to(2); }) == 0);
  CHECK(cable.value("V_mV", {0, 0, 0}) > -60);
}

}  // namespace fibrowave

#endif
