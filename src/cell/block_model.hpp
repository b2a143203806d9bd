// A cell model evaluated on the lanes of a block. The steppers see models only through this.
#pragma once

#include <memory>

#include "cell/equations.hpp"
#include "fibrowave/cell_model.hpp"
#include "numerics/elementary.hpp"
#include "numerics/simd.hpp"

namespace fibrowave {

/// The midpoint rule over h, for a cell's ungated variables other than the potential.
struct MidpointStep {
  double h;
  /// The state, and the slopes of its last step. The step replaces all slopes, but not y[0].
  Lanes *y, *slope;
  const Lanes &V, *gates, *factors, &stimulus;  ///< At the midpoint.

  /// Predicts the state of lane l at the midpoint.
  FIBROWAVE_INLINE void predict(std::size_t l, std::size_t ungated, std::size_t gate_count,
                                double* middle) const {
    middle[0] = V[l];
    for (std::size_t i = 1; i < ungated; ++i) middle[i] = y[i][l] + h / 2 * slope[i][l];
    for (std::size_t g = 0; g < gate_count; ++g) middle[ungated + g] = gates[g][l];
  }
  /// Advances lane l along the slopes that have been written for it.
  FIBROWAVE_INLINE void advance(std::size_t l, std::size_t ungated) const {
    for (std::size_t i = 1; i < ungated; ++i) y[i][l] += h * slope[i][l];
  }
};

class BlockModel : public CellModel {
 public:
  BlockModel(std::vector<Variable> variables, std::size_t gates, std::size_t factors,
             std::vector<Current> currents)
      : CellModel(std::move(variables), gates, factors, std::move(currents)) {
    is_block_model_ = true;
  }

  /// Null unless `model` is a BlockModel.
  static std::shared_ptr<const BlockModel> cast(const std::shared_ptr<const CellModel>& model) {
    return model && model->is_block_model_ ? std::static_pointer_cast<const BlockModel>(model)
                                           : nullptr;
  }

  /// Variables that are not gates, the potential included.
  std::size_t ungated() const { return variables().size() - gates(); }
  /// Rows of voltage terms: the gates' steady values, their rates, then the factors.
  std::size_t terms() const { return 2 * gates() + factors(); }

  /// What the model says about the errors and steps that a variable can bear.
  virtual VariableRow row(std::size_t variable) const { return {"", 0, error_scale(variable)}; }

  /// CellModel::voltage_terms on the first `width` lanes, rounded up to whole vectors.
  virtual void block_terms(Isa isa, std::size_t width, const Lanes& V, Lanes* terms) const = 0;
  /// CellModel::slopes, likewise.
  virtual void block_slopes(Isa isa, std::size_t width, const Lanes* y, const Lanes* factor,
                            const Lanes& stimulus, Lanes* dy) const = 0;
  /// Takes the step, likewise, but a width of 1 is not rounded up. A stiff variable gets the slope
  /// that agrees with its own prediction, as in an implicit rule.
  virtual void block_step(Isa isa, std::size_t width, const MidpointStep& step) const = 0;

  /// The same cell with another capacitance, or null if its currents per pF do not depend on it.
  virtual std::shared_ptr<const CellModel> with_capacitance(double /*pF*/) const { return nullptr; }
};

/// A built-in model as it is; a user's model wrapped so that it is called lane by lane.
std::shared_ptr<const BlockModel> as_block_model(const std::shared_ptr<const CellModel>& model);

}  // namespace fibrowave
