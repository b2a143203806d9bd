#include "tuned/voltage_table.hpp"

#include "numerics/elementary.hpp"

namespace fibrowave {
namespace {

constexpr double rows_per_mV = 16;

}  // namespace

VoltageTable::VoltageTable(const BlockModel& model, double h, double reach_mV, Isa isa)
    : isa_(isa),
      reach_mV_(reach_mV),
      gates_(model.gates()),
      per_row_(whole_vectors(model.terms()) / vector_lanes) {
  const auto table_rows = static_cast<std::size_t>(2 * reach_mV * rows_per_mV) + block_lanes;
  pieces_.resize(table_rows * per_row_);
  std::vector<Lanes> terms(model.terms());
  for (std::size_t first = 0; first < table_rows; first += block_lanes) {
    Lanes V;
    for (std::size_t l = 0; l < block_lanes; ++l) V[l] = (first + l) / rows_per_mV - reach_mV;
    model.block_terms(isa, block_lanes, V, terms.data());
    vectorised(isa, [h, gates = gates_, rates = terms.data() + gates_] {
      for (std::size_t g = 0; g < gates; ++g)
        for (double& rate : rates[g].at) rate = math::exp(-rate * h / 2);
    });
    for (std::size_t c = 0; c < terms.size(); ++c) {
      const Lanes& term = terms[c < 2 * gates_ ? c / 2 + c % 2 * gates_ : c];
      for (std::size_t l = 0; l < block_lanes; ++l)
        pieces_[(first + l) * per_row_ + c / vector_lanes].value[c % vector_lanes] = term[l];
    }
  }
  for (std::size_t p = 0; p + per_row_ < pieces_.size(); ++p)
    for (std::size_t k = 0; k < vector_lanes; ++k)
      pieces_[p].rise[k] = pieces_[p + per_row_].value[k] - pieces_[p].value[k];
}

// Works on squares of `tile` nodes by `tile` columns, which stay in registers if `tile` is their
// width. A vector per node is interpolated, and read back as a vector per column. Nodes that share
// one row, as at rest, get the same numbers without that detour.
template <std::size_t tile, bool one_row>
FIBROWAVE_INLINE void VoltageTable::advance_tile(const Rows& rows, std::size_t first,
                                                 const int* start, const double* fraction,
                                                 Prefetcher& upcoming) const {
  const std::size_t gates = gates_, per_row = per_row_;
  Lanes *y = rows.gates, *halfway = rows.gates_halfway, *factors = rows.factors;
  const Piece* row[tile];
  double t[tile];
  for (std::size_t l = 0; l < tile; ++l)
    row[l] = pieces_.data() + start[first + l], t[l] = fraction[first + l];
  for (std::size_t p = 0; p < per_row; ++p) {
    upcoming.lines<tile>();
    FIBROWAVE_UNROLLED
    for (std::size_t c = 0; c < vector_lanes; c += tile) {
      double by_node[tile * tile], by_column[tile][tile];
      FIBROWAVE_UNROLLED
      for (std::size_t i = 0; i < tile; ++i) {
        FIBROWAVE_ONE_VECTOR
        for (std::size_t j = 0; j < tile; ++j)
          if (one_row)
            by_column[i][j] = row[0][p].at(c + i, fraction[first + j]);
          else
            by_node[i * tile + j] = row[i][p].at(c + j, t[i]);
      }
      if (!one_row) {
        FIBROWAVE_ONE_VECTOR
        for (std::size_t l = 0; l < tile; ++l)
          for (std::size_t k = 0; k < tile; ++k) by_column[k][l] = by_node[l * tile + k];
      }
      FIBROWAVE_UNROLLED
      for (std::size_t k = 0; k < tile; k += 2) {
        const std::size_t g = p * (vector_lanes / 2) + (c + k) / 2;
        if (g < gates) {
          FIBROWAVE_ONE_VECTOR
          for (std::size_t l = 0; l < tile; ++l) {
            const double steady = by_column[k][l], decay = by_column[k + 1][l];
            const double left = (y[g][first + l] - steady) * decay;
            halfway[g][first + l] = steady + left;
            y[g][first + l] = steady + left * decay;
          }
        } else {
          FIBROWAVE_ONE_VECTOR
          for (std::size_t l = 0; l < tile; ++l)
            for (std::size_t i = 0; i < 2; ++i)
              factors[2 * (g - gates) + i][first + l] = by_column[k + i][l];
        }
      }
    }
  }
}

template <std::size_t tile>
FIBROWAVE_INLINE void VoltageTable::advance_in_tiles(const Rows& rows, Prefetcher& shared) const {
  Prefetcher upcoming = shared;
  int start[block_lanes], spread = 0;
  const double reach = reach_mV_, last_table_row = 2 * reach * rows_per_mV;
  Lanes fraction;
  FIBROWAVE_INDEPENDENT
  for (std::size_t l = 0; l < block_lanes; ++l) {
    const double x = (rows.V[l] + reach) * rows_per_mV;
    const double inside = ((x > 0) & (x <= last_table_row)) ? x : 0;
    const int row = static_cast<int>(inside);
    fraction[l] = inside - row;
    start[l] = row * static_cast<int>(per_row_);
  }
  for (const int other : start) spread |= other ^ start[0];
  for (std::size_t first = 0; first < block_lanes; first += tile)
    if (spread == 0)
      advance_tile<tile, true>(rows, first, start, fraction.at, upcoming);
    else
      advance_tile<tile, false>(rows, first, start, fraction.at, upcoming);
  shared = upcoming;
}

void VoltageTable::advance_gates(const Rows& rows, Prefetcher& upcoming) const {
#ifdef FIBROWAVE_X86_DISPATCH
  if (isa_ == Isa::avx512) return with_avx512([&] { advance_in_tiles<8>(rows, upcoming); });
  if (isa_ == Isa::avx2) return with_avx2([&] { advance_in_tiles<4>(rows, upcoming); });
#endif
  with_baseline([&] { advance_in_tiles<2>(rows, upcoming); });
}

}  // namespace fibrowave
