// A model's voltage terms, tabulated from its own equations for one step size.
#pragma once

#include "tuned/stepper.hpp"

namespace fibrowave {

/// A row holds, for each gate, its steady value and its decay over half a step, exp(-rate h/2);
/// then the factors. A row is contiguous, so a look-up needs no gather instruction.
class VoltageTable {
 public:
  VoltageTable(const BlockModel& model, double h, double reach_mV, Isa isa);

  struct Rows {
    const Lanes& V;
    Lanes *gates, *gates_halfway, *factors;
  };
  /// Rows of `factors` that `advance_gates` may write.
  std::size_t factor_rows() const { return per_row_ * vector_lanes - 2 * gates_; }

  /// Relaxes the gates for one step at the potential V, and leaves their values after half a step
  /// and the factors. Interpolation is linear, and any V, even NaN, reads inside the table.
  void advance_gates(const Rows& rows, Prefetcher& upcoming) const;

 private:
  /// Neighbouring columns of one row, and their rise to the next row.
  struct alignas(64) Piece {
    double value[vector_lanes], rise[vector_lanes];
    FIBROWAVE_INLINE double at(std::size_t column, double t) const {
      return value[column] + t * rise[column];
    }
  };

  template <std::size_t tile>
  void advance_in_tiles(const Rows& rows, Prefetcher& upcoming) const;
  template <std::size_t tile, bool one_row>
  void advance_tile(const Rows& rows, std::size_t first, const int* start, const double* fraction,
                    Prefetcher& upcoming) const;

  Isa isa_;
  double reach_mV_;
  std::size_t gates_, per_row_;
  std::vector<Piece> pieces_;
};

}  // namespace fibrowave
