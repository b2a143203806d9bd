// The method of section 2.3 of the paper, as it is written. Start reading in plain_tissue.cpp.
#pragma once

#include <cstdint>

#include "medium/pacing.hpp"
#include "numerics/archive.hpp"
#include "plain/crank_nicolson.hpp"
#include "plain/implicit_runge_kutta.hpp"

namespace fibrowave {

class PlainTissue {
 public:
  /// `grid` is the medium's, or the part of it that symmetry leaves. The problem and the medium
  /// must outlive the tissue.
  PlainTissue(const Problem& problem, const Medium& medium, const Grid& grid);

  /// Advances from t = n dt to (n + 1) dt.
  void step(std::int64_t n);

  /// The potential on every node, now and one step ago.
  const double* V() const { return V_.data(); }
  const double* V_before() const { return V_before_.data(); }
  /// The myocyte's variables, then the fibroblast's, which are NaN where there is none.
  double value(std::size_t variable, std::size_t node) const;
  void set(std::size_t variable, std::size_t node, double value);

  void exchange(Archive& archive) { archive(y_, V_, V_before_); }

 private:
  void react(std::int64_t n, double middle);
  void diffuse();
  bool clamp(std::int64_t n, double fraction, std::size_t node);
  [[noreturn]] void fail(const std::string& cause, std::int64_t n, const Index& at) const;

  const Problem& problem_;
  const Medium& medium_;
  Grid grid_;
  Pacing pacing_;
  plain::OperatorA A_;
  plain::ImplicitRungeKutta runge_kutta_;
  plain::CrankNicolson crank_nicolson_;
  std::vector<std::vector<double>> y_;  // the state of each node; y[0] is Vm
  std::vector<double> V_, V_before_;    // copies of Vm
};

}  // namespace fibrowave
