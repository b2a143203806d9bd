// A cell whose voltage terms come from polynomials, which agree with them to 12 digits at a fifth
// of the cost. A wave needs those terms millions of times, one potential after another.
#pragma once

#include <memory>
#include <vector>

#include "fibrowave/cell_model.hpp"

namespace fibrowave::theory {

/// The terms must be smooth between the multiples of 0.5 mV, as CRN98's are. The polynomials of
/// each such interval are found when it is first used, so only one thread may use the cell.
class InterpolatedCell final : public CellModel {
 public:
  explicit InterpolatedCell(std::shared_ptr<const CellModel> exact);

  void voltage_terms(double V, double* steady, double* rate, double* factor) const override;
  void slopes(const double* y, const double* factor, double stimulus, double* dy) const override {
    exact_->slopes(y, factor, stimulus, dy);
  }

 private:
  /// Newton's divided differences: a row of all the terms for each order.
  std::vector<double> differences_from(double V) const;

  std::shared_ptr<const CellModel> exact_;
  std::size_t terms_;
  mutable std::vector<std::vector<double>> intervals_;
};

}  // namespace fibrowave::theory
