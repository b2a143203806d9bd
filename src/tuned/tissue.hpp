// The state on one grid, and the Strang step that advances it.
#pragma once

#include <cstdint>

#include "medium/pacing.hpp"
#include "numerics/archive.hpp"
#include "tuned/diffusion.hpp"
#include "tuned/stepper.hpp"

namespace fibrowave {

/// What the tissues of one solver share.
struct Scheme {
  Scheme(const Problem& problem, const Machine& machine);

  Problem problem;
  Machine machine;
  Medium medium;
  Membrane membrane;
  Team team;
  std::unique_ptr<Stepper> stepper;
  /// Quiet blocks take `quiet_steps` steps at once, with `quiet_stepper`; 1 if they do not.
  std::int64_t quiet_steps = 1;
  std::unique_ptr<Stepper> quiet_stepper;
  std::vector<std::vector<Lanes>> scratch;  ///< One per part of the team.
};

class Tissue {
 public:
  Tissue(Scheme& scheme, const Folding& folding);

  /// Advances from t = n dt to (n + 1) dt.
  void step(std::int64_t n);
  /// Takes over the state of a tissue that is folded at least as far.
  void copy_from(const Tissue& other);
  void exchange(Archive& archive);

  const Folding& folding() const { return folding_; }
  /// The potential on the solved nodes, now and one step ago.
  const double* V() const { return V_.data(); }
  const double* V_before() const { return V_before_.data(); }
  /// A row of Membrane::variable_list on a solved node.
  double value(std::size_t variable, std::size_t node) const {
    if (variable == 0) return V_[node];
    const bool absent = variable >= scheme_.membrane.cell(1).y && at(count_row_, node) == 0;
    return absent ? no_value : at(variable, node);
  }

 private:
  double& at(std::size_t row, std::size_t node) {
    return rows_[node / block_lanes * stride_ + row][node % block_lanes];
  }
  double at(std::size_t row, std::size_t node) const {
    return rows_[node / block_lanes * stride_ + row][node % block_lanes];
  }
  /// The last block is filled up with copies of the last node.
  std::size_t lanes() const { return blocks_ * block_lanes; }
  Index index_of(std::size_t lane) const {
    return folding_.solved.index(std::min(lane, nodes_ - 1));
  }

  void update_stimulus(double n);
  void react(std::int64_t n, std::size_t first, std::size_t last, Lanes* scratch);
  void advance(const Stepper& stepper, std::size_t b, bool stimulated, Lanes* scratch);
  bool try_long_step(std::size_t b, bool pulse_due, Lanes* scratch);
  [[noreturn]] FIBROWAVE_APART void fail(std::int64_t n, std::size_t block) const;

  Scheme& scheme_;
  Folding folding_;
  std::size_t nodes_, blocks_;
  std::unique_ptr<Diffuser> diffuser_;

  // A block's rows: the state, its slopes, the count, the stimulus, and V at the last review.
  std::size_t count_row_, stimulus_row_, reviewed_row_, stride_;
  std::vector<Lanes> rows_;
  std::vector<unsigned char> coupled_, quiet_;  // per block
  NodeVector V_ahead_, V_, V_before_;

  std::vector<PulseTrain> trains_;
  std::vector<double> currents_;  // of each train, as written to the stimulus rows
  double next_pulse_step_ = -infinity;
};

}  // namespace fibrowave
