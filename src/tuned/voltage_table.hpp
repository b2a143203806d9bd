// A model's voltage terms, tabulated from its own equations.
#pragma once

#include <cstddef>
#include <vector>

#include "cell/block_model.hpp"
#include "cell/equations.hpp"
#include "numerics/simd.hpp"

namespace fibrowave {

/// The columns come in pairs: each gate's steady value and its decay over half a step,
/// exp(-rate dt/2), and then the factors. A column is a parabola on each half of a millivolt. All
/// the columns of one interval are contiguous, so a look-up needs no gather instruction.
class VoltageTable {
 public:
  VoltageTable(const BlockModel& model, double dt, Isa isa);

  std::size_t gates() const { return gates_; }
  /// Rows of `factors` that a look-up may write.
  std::size_t factor_rows() const { return 2 * factor_pairs_; }
  std::size_t bytes() const { return pieces_.size() * sizeof(Piece); }

  static constexpr std::size_t pairs_per_piece = vector_lanes / 2;

  /// The first piece of an interval, and a t in it.
  struct Place {
    int start;
    double t;
  };
  /// Any V, even NaN, has a place inside the table.
  FIBROWAVE_INLINE Place place_of(double V) const {
    const double x = (V + largest_potential) * intervals_per_mV;
    const double inside = ((x > 0) & (x <= last_interval)) ? x : 0;
    const int interval = static_cast<int>(inside);
    return {interval * static_cast<int>(per_interval_), inside - interval};
  }

  /// Writes the `vector_lanes` columns of one piece.
  FIBROWAVE_INLINE void look_up(Place place, std::size_t piece, double* columns) const {
    FIBROWAVE_ONE_VECTOR
    for (std::size_t c = 0; c < vector_lanes; ++c)
      columns[c] = pieces_[place.start + piece].column(c).at(place.t);
  }

  /// Writes the factors at V, and calls take(gate, lane, steady, decay), in vectors of `tile`
  /// numbers. All look-ups give the same bytes.
  template <std::size_t tile, class TakeGate>
  FIBROWAVE_INLINE void look_up(const Lanes& V, Lanes* factors, Prefetcher& upcoming,
                                const TakeGate& take) const {
    Places places;
    FIBROWAVE_INDEPENDENT
    for (std::size_t l = 0; l < block_lanes; ++l) {
      const Place place = place_of(V[l]);
      places.start[l] = place.start;
      places.t[l] = place.t;
    }
    const auto take_factors = [factors](std::size_t pair, std::size_t l, double a, double b) {
      factors[2 * pair][l] = a;
      factors[2 * pair + 1][l] = b;
    };
    const Piece *gates = pieces_.data(), *others = gates + pieces_for(gates_);
    int spread = 0;
    for (const int start : places.start) spread |= start ^ places.start[0];
    if (spread != 0) {
      in_squares<tile>(gates, gates_, places, upcoming, take);
      in_squares<tile>(others, factor_pairs_, places, upcoming, take_factors);
    } else {
      in_one_interval(gates, gates_, places, upcoming, take);
      in_one_interval(others, factor_pairs_, places, upcoming, take_factors);
    }
  }

 private:
  static constexpr double intervals_per_mV = 2;
  static constexpr double last_interval = 2 * largest_potential * intervals_per_mV;
  static std::size_t pieces_for(std::size_t pairs) {
    return whole_vectors(2 * pairs) / vector_lanes;
  }

  /// A column on one interval, in which t runs from 0 to 1.
  struct Parabola {
    double constant, linear, quadratic;
    FIBROWAVE_INLINE double at(double t) const { return constant + t * (linear + t * quadratic); }
  };
  /// Neighbouring columns on one interval.
  struct alignas(64) Piece {
    double constant[vector_lanes], linear[vector_lanes], quadratic[vector_lanes];
    FIBROWAVE_INLINE Parabola column(std::size_t c) const {
      return {constant[c], linear[c], quadratic[c]};
    }
  };
  /// Each lane's t, and the first piece of its interval.
  struct Places {
    Lanes t;
    int start[block_lanes];
  };

  /// For nodes that share one interval, as they do near rest.
  template <class Take>
  FIBROWAVE_INLINE static void in_one_interval(const Piece* pieces, std::size_t pairs,
                                               const Places& places, Prefetcher& upcoming,
                                               const Take& take) {
    for (std::size_t pair = 0; pair < pairs; ++pair) {
      upcoming.lines<8>();
      const Piece& piece = pieces[places.start[0] + pair / pairs_per_piece];
      const std::size_t c = 2 * (pair % pairs_per_piece);
      const Parabola a = piece.column(c), b = piece.column(c + 1);
      FIBROWAVE_INDEPENDENT
      for (std::size_t l = 0; l < block_lanes; ++l)
        take(pair, l, a.at(places.t[l]), b.at(places.t[l]));
    }
  }

  /// Works on squares of `tile` nodes by `tile` columns, which stay in registers. A vector for each
  /// node is interpolated, and read back as a vector for each column.
  template <std::size_t tile, class Take>
  FIBROWAVE_INLINE static void in_squares(const Piece* pieces, std::size_t pairs,
                                          const Places& places, Prefetcher& upcoming,
                                          const Take& take) {
    for (std::size_t first = 0; first < block_lanes; first += tile) {
      const Piece* interval[tile];
      double t[tile];
      for (std::size_t l = 0; l < tile; ++l) {
        interval[l] = pieces + places.start[first + l];
        t[l] = places.t[first + l];
      }
      for (std::size_t p = 0; p * pairs_per_piece < pairs; ++p) {
        upcoming.lines<tile * 3 / 4>();
        FIBROWAVE_UNROLLED
        for (std::size_t c = 0; c < vector_lanes; c += tile) {
          const std::size_t first_pair = p * pairs_per_piece + c / 2;
          if (first_pair >= pairs) break;
          double by_node[tile * tile], by_column[tile][tile];
          FIBROWAVE_UNROLLED
          for (std::size_t l = 0; l < tile; ++l) {
            FIBROWAVE_ONE_VECTOR
            for (std::size_t k = 0; k < tile; ++k)
              by_node[l * tile + k] = interval[l][p].column(c + k).at(t[l]);
          }
          FIBROWAVE_ONE_VECTOR
          for (std::size_t l = 0; l < tile; ++l)
            for (std::size_t k = 0; k < tile; ++k) by_column[k][l] = by_node[l * tile + k];
          FIBROWAVE_UNROLLED
          for (std::size_t k = 0; k < tile / 2; ++k) {
            if (first_pair + k >= pairs) break;
            FIBROWAVE_ONE_VECTOR
            for (std::size_t l = 0; l < tile; ++l)
              take(first_pair + k, first + l, by_column[2 * k][l], by_column[2 * k + 1][l]);
          }
        }
      }
    }
  }

  std::size_t gates_, factor_pairs_;
  std::size_t per_interval_;  // pieces; the factors begin one of their own
  std::vector<Piece> pieces_;
};

}  // namespace fibrowave
