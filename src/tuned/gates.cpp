#include "tuned/gates.hpp"

#include "numerics/elementary.hpp"
#include "tuned/limits.hpp"

namespace fibrowave {
namespace {

/// A step twice as long squares the decay, and adds a decayed copy of the sum over the middles.
/// On entry `mean` holds the steady value, and `saved` the decay over half of dt.
template <std::size_t lanes>
FIBROWAVE_INLINE void relax_long(std::size_t level, Lanes& saved, Lanes& gate, Lanes& mean) {
  constexpr double above_subnormal = 1e-100;
  const double per_step = 1.0 / steps_of_level(level);
  double sum[lanes], decay[lanes];
  FIBROWAVE_INDEPENDENT
  for (std::size_t l = 0; l < lanes; ++l) {
    sum[l] = per_step * saved[l];
    decay[l] = square(saved[l]);
  }
  do {
    FIBROWAVE_INDEPENDENT
    for (std::size_t l = 0; l < lanes; ++l) {
      sum[l] += sum[l] * decay[l];
      decay[l] = square(decay[l]) + above_subnormal;
    }
  } while (--level > 0);
  FIBROWAVE_INDEPENDENT
  for (std::size_t l = 0; l < lanes; ++l) {
    const double steady = mean[l], distance = gate[l] - steady;
    saved[l] = gate[l];
    mean[l] = steady + distance * sum[l];
    gate[l] = steady + distance * decay[l];
  }
}

template <std::size_t tile>
FIBROWAVE_INLINE void advance_in_tiles(const VoltageTable& table, const GateStep& step,
                                       Prefetcher& shared) {
  Prefetcher upcoming = shared;
  Lanes *gates = step.gates, *means = step.means, *decays = step.saved;
  const std::size_t level = step.level;
  if (level == 0) {
    table.look_up<tile>(step.V, step.factors, upcoming,
                        [=](std::size_t g, std::size_t l, double steady, double decay) {
                          const double halfway = (gates[g][l] - steady) * decay;
                          means[g][l] = steady + halfway;
                          gates[g][l] = steady + halfway * decay;
                        });
  } else {
    table.look_up<tile>(step.V, step.factors, upcoming,
                        [=](std::size_t g, std::size_t l, double steady, double decay) {
                          means[g][l] = steady;
                          decays[g][l] = decay;
                        });
    constexpr std::size_t lanes = tile == 1 ? 1 : block_lanes;
    for (std::size_t g = 0, count = table.gates(); g < count; ++g)
      relax_long<lanes>(level, decays[g], gates[g], means[g]);
  }
  shared = upcoming;
}

}  // namespace

void advance_gates(const VoltageTable& table, [[maybe_unused]] Isa isa, std::size_t width,
                   const GateStep& step, Prefetcher& upcoming) {
  if (width == 1) return advance_in_tiles<1>(table, step, upcoming);
#ifdef FIBROWAVE_X86_DISPATCH
  if (isa == Isa::avx512) return with_avx512([&] { advance_in_tiles<8>(table, step, upcoming); });
  if (isa == Isa::avx2) return with_avx2([&] { advance_in_tiles<4>(table, step, upcoming); });
#endif
  with_baseline([&] { advance_in_tiles<2>(table, step, upcoming); });
}

}  // namespace fibrowave
