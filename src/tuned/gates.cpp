#include "tuned/gates.hpp"

#include <cstdint>

#include "numerics/elementary.hpp"
#include "tuned/limits.hpp"

namespace fibrowave {
namespace {

/// A step of dt, given the decay over half of it.
FIBROWAVE_INLINE void relax(double steady, double decay, double& gate, double& mean) {
  const double halfway = (gate - steady) * decay;
  mean = steady + halfway;
  gate = steady + halfway * decay;
}

/// The decays over a long step, and their means over the middles of its steps of dt.
template <std::size_t count>
struct LongDecays {
  double whole[count], mean[count];

  /// A step twice as long squares the decay, and adds a decayed copy of the sum over the middles.
  FIBROWAVE_INLINE LongDecays(std::size_t level, const double* over_half_dt) {
    constexpr double above_subnormal = 1e-100;
    const double per_step = 1.0 / steps_of_level(level);
    FIBROWAVE_INDEPENDENT
    for (std::size_t i = 0; i < count; ++i) {
      mean[i] = per_step * over_half_dt[i];
      whole[i] = square(over_half_dt[i]);
    }
    do {
      FIBROWAVE_INDEPENDENT
      for (std::size_t i = 0; i < count; ++i) {
        mean[i] += mean[i] * whole[i];
        whole[i] = square(whole[i]) + above_subnormal;
      }
    } while (--level > 0);
  }

  /// Takes gate g on lane l along decay i.
  FIBROWAVE_INLINE void relax(std::size_t i, double steady, const GateStep& step, std::size_t g,
                              std::size_t l) const {
    const double gate = step.gates[g][l];
    step.saved[g][l] = gate;
    step.means[g][l] = steady + (gate - steady) * mean[i];
    step.gates[g][l] = steady + (gate - steady) * whole[i];
  }
};

/// For lanes that have one potential: a single cell, or tissue that no wave has reached.
template <std::size_t lanes>
FIBROWAVE_INLINE void advance_alike(const VoltageTable& table, const GateStep& step,
                                    Prefetcher& upcoming) {
  constexpr std::size_t pairs = VoltageTable::pairs_per_piece;
  const VoltageTable::Place place = table.place_of(step.V[0]);
  const std::size_t gates = table.gates(), factors = table.factor_rows();
  std::size_t piece = 0;
  for (std::size_t first = 0; first < gates; first += pairs) {
    double columns[vector_lanes];
    table.look_up(place, piece++, columns);
    if (step.level == 0) {
      for (std::size_t k = 0, g = first; k < pairs && g < gates; ++k, ++g) {
        if (lanes > 1) upcoming.lines<8>();
        FIBROWAVE_INDEPENDENT
        for (std::size_t l = 0; l < lanes; ++l)
          relax(columns[2 * k], columns[2 * k + 1], step.gates[g][l], step.means[g][l]);
      }
      continue;
    }
    const LongDecays<vector_lanes> decays(step.level, columns);
    for (std::size_t k = 0, g = first; k < pairs && g < gates; ++k, ++g) {
      if (lanes > 1) upcoming.lines<8>();
      FIBROWAVE_INDEPENDENT
      for (std::size_t l = 0; l < lanes; ++l) decays.relax(2 * k + 1, columns[2 * k], step, g, l);
    }
  }
  for (std::size_t first = 0; first < factors; first += vector_lanes) {
    double columns[vector_lanes];
    table.look_up(place, piece++, columns);
    if (lanes > 1) upcoming.lines<24>();
    for (std::size_t k = 0; k < vector_lanes && first + k < factors; ++k)
      for (std::size_t l = 0; l < lanes; ++l) step.factors[first + k][l] = columns[k];
  }
}

FIBROWAVE_INLINE bool all_alike(const Lanes& V) {
  if (V[0] != V[block_lanes - 1]) return false;
  std::uint64_t differences = 0;
  for (const double other : V.at) differences |= to_bits(other) ^ to_bits(V[0]);
  return differences == 0;
}

template <std::size_t tile>
FIBROWAVE_INLINE void advance_in_tiles(const VoltageTable& table, std::size_t width,
                                       const GateStep step, Prefetcher& shared) {
  Prefetcher upcoming = shared;
  if (width == 1) return advance_alike<1>(table, step, upcoming);
  if (all_alike(step.V)) {
    advance_alike<block_lanes>(table, step, upcoming);
  } else if (step.level == 0) {
    table.look_up<tile>(step.V, step.factors, upcoming,
                        [&](std::size_t g, std::size_t l, double steady, double decay) {
                          relax(steady, decay, step.gates[g][l], step.means[g][l]);
                        });
  } else {
    // The steady values and the decays wait in the rows that their step will overwrite.
    table.look_up<tile>(step.V, step.factors, upcoming,
                        [&](std::size_t g, std::size_t l, double steady, double decay) {
                          step.means[g][l] = steady;
                          step.saved[g][l] = decay;
                        });
    for (std::size_t g = 0, count = table.gates(); g < count; ++g) {
      upcoming.lines<2>();
      const LongDecays<block_lanes> decays(step.level, step.saved[g].at);
      FIBROWAVE_INDEPENDENT
      for (std::size_t l = 0; l < block_lanes; ++l) decays.relax(l, step.means[g][l], step, g, l);
    }
  }
  shared = upcoming;
}

}  // namespace

void advance_gates(const VoltageTable& table, [[maybe_unused]] Isa isa, std::size_t width,
                   const GateStep& step, Prefetcher& upcoming) {
#ifdef FIBROWAVE_X86_DISPATCH
  if (isa == Isa::avx512)
    return with_avx512([&, width] { advance_in_tiles<8>(table, width, step, upcoming); });
  if (isa == Isa::avx2)
    return with_avx2([&, width] { advance_in_tiles<4>(table, width, step, upcoming); });
#endif
  with_baseline([&, width] { advance_in_tiles<2>(table, width, step, upcoming); });
}

}  // namespace fibrowave
