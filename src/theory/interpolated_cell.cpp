#include "theory/interpolated_cell.hpp"

#include <cmath>
#include <utility>

#include "cell/equations.hpp"
#include "numerics/simd.hpp"

namespace fibrowave::theory {
namespace {

/// The points are the middles of an interval's equal parts.
constexpr std::size_t points = 8;
constexpr double interval_mV = 0.5, part_mV = interval_mV / points;

}  // namespace

InterpolatedCell::InterpolatedCell(std::shared_ptr<const CellModel> exact)
    : CellModel(exact->variables(), exact->gates(), exact->factors()),
      exact_(std::move(exact)),
      terms_(2 * gates() + factors()),
      intervals_(static_cast<std::size_t>(2 * largest_potential / interval_mV)) {}

std::vector<double> InterpolatedCell::differences_from(double V) const {
  std::vector<double> rows(points * terms_);
  for (std::size_t k = 0; k < points; ++k) {
    double* row = &rows[k * terms_];
    exact_->voltage_terms(V + (k + 0.5) * part_mV, row, row + gates(), row + 2 * gates());
  }
  for (std::size_t order = 1; order < points; ++order)
    for (std::size_t i = rows.size(); i-- > order * terms_;)
      rows[i] = (rows[i] - rows[i - terms_]) / (order * part_mV);
  return rows;
}

void InterpolatedCell::voltage_terms(double V, double* steady, double* rate, double* factor) const {
  if (!(std::fabs(V) < largest_potential)) return exact_->voltage_terms(V, steady, rate, factor);
  const double low = std::floor(V / interval_mV) * interval_mV;
  std::vector<double>& rows =
      intervals_[static_cast<std::size_t>((low + largest_potential) / interval_mV)];
  if (rows.empty()) rows = differences_from(low);

  const auto write = [&](std::size_t first, std::size_t count, double* terms) {
    FIBROWAVE_INDEPENDENT
    for (std::size_t i = 0; i < count; ++i) {
      double sum = 0;
      for (std::size_t k = points; k-- > 0;)
        sum = rows[k * terms_ + first + i] + (V - low - (k + 0.5) * part_mV) * sum;
      terms[i] = sum;
    }
  };
  write(0, gates(), steady);
  write(gates(), gates(), rate);
  write(2 * gates(), factors(), factor);
}

}  // namespace fibrowave::theory
