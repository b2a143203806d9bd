// Compiles a model's one copy of its equations for each use: one cell or the lanes of a block, and
// the terms of V alone, the slopes or the currents. All uses give the same bits, except that
// the step of `fast` takes shorter series for exp and log.
#pragma once

#include <algorithm>
#include <type_traits>

#include "cell/block_model.hpp"
#include "cell/passive.hpp"

namespace fibrowave {

/// Takes the gates, currents or slopes that a use does not need.
struct Discarded {
  FIBROWAVE_INLINE void operator()(std::size_t /*variable*/, Gate /*gate*/) const {}
  FIBROWAVE_INLINE double operator()(std::size_t /*row*/, double value) const { return value; }
  FIBROWAVE_INLINE Discarded operator[](std::size_t /*variable*/) const { return {}; }
  FIBROWAVE_INLINE Discarded& operator=(double /*slope*/) { return *this; }
};

/// The state for the terms of V alone. Whatever is computed from another variable is discarded.
struct OnlyPotential {
  double V;
  FIBROWAVE_INLINE double operator[](std::size_t /*variable*/) const { return V; }
};

template <class Array>
struct GateWriter {
  std::size_t first_gate;
  Array steady, rate;
  FIBROWAVE_INLINE void operator()(std::size_t variable, Gate gate) const {
    steady[variable - first_gate] = gate.steady + gate_floor;
    rate[variable - first_gate] = gate.rate;
  }
};

struct CurrentWriter {
  double* values;
  FIBROWAVE_INLINE double operator()(std::size_t row, double value) const {
    return values[row] = value;
  }
};

/// Takes the slopes of one lane, in place of those that predicted its state.
struct SlopeWriter {
  struct Entry {
    double& slope;
    double predicted_ms;
    FIBROWAVE_INLINE Entry& operator=(double value) {
      slope = value;
      return *this;
    }
    /// One step of Newton's method on slope = f(start + predicted_ms slope), from the old slope.
    FIBROWAVE_INLINE Entry& operator=(Stiff stiff) {
      const double damping = predicted_ms * (stiff.decay > 0 ? stiff.decay : 0);
      slope = (stiff.slope + damping * slope) / (1 + damping);
      return *this;
    }
  };

  Lane<Lanes> slopes;
  double predicted_ms;
  FIBROWAVE_INLINE Entry operator[](std::size_t variable) const {
    return {slopes[variable], predicted_ms};
  }
};

/// An Evaluation beside tabulated terms, which have fewer than seven digits themselves.
template <class Cell>
struct WithSevenDigits : Cell {
  static constexpr math::Digits digits = math::Digits::seven;
};

template <class Equations>
class Compiled final : public BlockModel {
 public:
  Compiled(const Equations& equations, std::vector<Variable> variables)
      : BlockModel(std::move(variables), gate_count, Equations::factor_count, current_list()),
        equations_(equations) {}

  void voltage_terms(double V, double* steady, double* rate, double* factor) const override {
    write_terms(equations_, V, steady, rate, factor);
  }

  void slopes(const double* y, const double* factor, double stimulus, double* dy) const override {
    write_slopes(equations_, y, factor, stimulus, dy);
  }

  void current_values(const double* y, double* value) const override {
    double factor[Equations::factor_count + 1];
    equations_.template equations<true>(
        Evaluation{y, 0.0, Discarded{}, &factor[0], CurrentWriter{value}, Discarded{}});
  }

  double error_scale(std::size_t variable) const override {
    return Equations::variables[variable].error_scale;
  }

  VariableRow row(std::size_t variable) const override { return Equations::variables[variable]; }

  void block_terms(Isa isa, std::size_t width, const Lanes& V, Lanes* term) const override {
    vectorised(isa, [this, width, &V, term] {
      const Equations cell = equations_;
      const std::size_t lanes = whole_vectors(width);
      FIBROWAVE_INDEPENDENT
      for (std::size_t l = 0; l < lanes; ++l)
        write_terms(cell, V[l], Lane{term, l}, Lane{term + gate_count, l},
                    Lane{term + 2 * gate_count, l});
    });
  }

  void block_slopes(Isa isa, std::size_t width, const Lanes* y, const Lanes* factor,
                    const Lanes& stimulus, Lanes* dy) const override {
    vectorised(isa, [this, width, y, factor, &stimulus, dy] {
      const Equations cell = equations_;
      const std::size_t lanes = whole_vectors(width);
      FIBROWAVE_INDEPENDENT
      for (std::size_t l = 0; l < lanes; ++l)
        write_slopes(cell, Lane{y, l}, Lane{factor, l}, stimulus[l], Lane{dy, l});
    });
  }

  void block_step(Isa isa, std::size_t width, const MidpointStep& step) const override {
    if (width == 1) return step_lane(equations_, step, 0);
    vectorised(isa, [this, width, &step] {
      const Equations cell = equations_;
      const MidpointStep copy = step;  // The compiler can see that no row overlaps a copy.
      const std::size_t lanes = whole_vectors(width);
      FIBROWAVE_INDEPENDENT
      for (std::size_t l = 0; l < lanes; ++l) step_lane(cell, copy, l);
    });
  }

  std::shared_ptr<const CellModel> with_capacitance([[maybe_unused]] double pF) const override {
    if constexpr (std::is_same_v<Equations, Passive>) {
      Passive resized = equations_;
      resized.p[Passive::Cf] = pF;
      return std::make_shared<Compiled>(resized, variables());
    } else {
      return nullptr;
    }
  }

 private:
  static constexpr std::size_t gate_count = std::size(Equations::variables) - Equations::first_gate;

  template <class Array>
  FIBROWAVE_INLINE static void write_terms(const Equations& cell, double V, Array steady,
                                           Array rate, Array factor) {
    const GateWriter<Array> gate{Equations::first_gate, steady, rate};
    cell.template equations<true>(
        Evaluation{OnlyPotential{V}, 0.0, gate, factor, Discarded{}, Discarded{}});
  }

  template <class Input, class Output>
  FIBROWAVE_INLINE static void write_slopes(const Equations& cell, Input y, Input factor,
                                            double stimulus, Output dy) {
    cell.template equations<false>(Evaluation{y, stimulus, Discarded{}, factor, Discarded{}, dy});
  }

  FIBROWAVE_INLINE static void step_lane(const Equations& cell, const MidpointStep& step,
                                         std::size_t l) {
    double middle[std::size(Equations::variables)];
    step.predict(l, Equations::first_gate, gate_count, middle);
    const SlopeWriter dy{{step.slope, l}, step.h / 2};
    Evaluation lane{&middle[0], step.stimulus[l], Discarded{}, Lane{step.factors, l}, Discarded{},
                    dy};
    cell.template equations<false>(WithSevenDigits<decltype(lane)>{lane});
    step.advance(l, Equations::first_gate);
  }

  static std::vector<Current> current_list() {
    std::vector<Current> list;
    for (const ParameterRow& row : Equations::parameters)
      if (row.current) list.push_back({row.current, row.unit});
    return list;
  }

  Equations equations_;
};

}  // namespace fibrowave
