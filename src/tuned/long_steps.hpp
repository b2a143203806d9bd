// Long steps of the membrane on blocks where little happens.
//
// A block at level k takes steps of 2^k dt, which start at multiples of their length. Above level 0
// it advances its membrane over a whole step at once, and so runs ahead of the clock. The change in
// V is left as a slope, to be paid out evenly while the clock catches up.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "numerics/archive.hpp"
#include "tuned/stimulation.hpp"

namespace fibrowave {

class LongSteps {
 public:
  /// `slopes` is a vector of zeros for the blocks' grid.
  LongSteps(const Scheme& scheme, Blocks& blocks, NodeVector slopes);

  /// The last two potentials that were observed.
  struct Motion {
    const NodeVector &V, &V_before;
    double apart_ms;
  };

  /// What belongs to the thread that renews a block.
  struct Worker {
    Lanes* scratch;
    std::size_t end;  ///< Its last block, plus 1. Other threads may be changing the later ones.
  };

  /// Readies `due` and `renew` for step n; false if no block can be due.
  bool begin_review(std::int64_t n, const Stimulation& stimulation);
  bool due(std::size_t b) const {
    const std::size_t level = paces_[b].level;
    if (level == 0) return starting_;
    return level <= ending_ || watching_;
  }
  /// Lets block b take the longest step that passes the tests, if any does. A block in the middle
  /// of a step goes on with it, unless a front is coming.
  void renew(std::size_t b, const Motion& motion, bool stimulated, Worker worker);
  /// After a review: the steps that diffusion can take at once. That is the shortest step of any
  /// block if V is calm everywhere or there is only one node, and otherwise 1.
  std::int64_t stride() const;

  bool is_ahead(std::size_t b) const { return paces_[b].level > 0; }
  /// dV/dt through the membrane, on the nodes of the blocks that are ahead, and 0 elsewhere.
  const NodeVector& slopes() const { return slopes_; }
  /// Moves V along those slopes for dt.
  void pay_out(NodeVector& V) const;

  /// A variable other than the myocyte's potential V, interpolated back to the clock n.
  double value(std::size_t variable, std::size_t node, std::int64_t n, double V) const;
  /// Writes those values into the state. Once all nodes are done, call `wake_all`.
  void rewind(std::size_t node, std::int64_t n, double V) { rewind(node, steps_of(node), n, V); }
  /// The same for a node that has taken a step of any number of `steps`.
  void rewind(std::size_t node, std::int64_t steps, std::int64_t n, double V);
  void wake_all();

  void exchange(Archive& archive);

 private:
  struct Pace {
    unsigned char level = 0;
    bool may_double = true;  // whether its errors leave room for a step twice as long
    bool calm = false;       // whether V is so slow that no front is near
  };
  enum class Fit { fails, tight, roomy };
  /// The myocyte's potential where a step starts.
  struct Start {
    Lanes V, slope;   // The slope includes diffusion.
    double leniency;  // Multiplies the errors that both potentials may have.
  };

  template <std::size_t lanes>
  void renew_lanes(std::size_t b, const Motion& motion, bool stimulated, Worker worker);
  template <std::size_t lanes>
  Fit try_step(std::size_t b, std::size_t level, const Start& start, Worker worker);
  template <std::size_t lanes>
  Fit judge(const Block& block, double h, double leniency, const Lanes* old_y,
            const Lanes* old_slope) const;

  bool ends(std::size_t b) const { return paces_[b].level > 0 && paces_[b].level <= ending_; }
  FIBROWAVE_APART void wake(std::size_t b, const NodeVector& V);
  void interpolate(std::size_t c, std::size_t node, std::int64_t steps, std::int64_t n, double V,
                   bool with_gates, double* y) const;
  std::int64_t steps_of(std::size_t node) const {
    return steps_of_level(paces_[blocks_.block_of(node)].level);
  }

  const Scheme& scheme_;
  const StepLimits& limits_;
  Blocks& blocks_;
  std::vector<Pace> paces_;  // of each block
  NodeVector slopes_;
  /// The error that a step may have in a variable is absolute + relative |value|.
  struct Allowance {
    double absolute, relative;
    std::size_t partner;  // as in VariableRow
  };
  std::vector<Allowance> allowances_;  // of each variable that has a slope

  // The present review.
  std::int64_t reviewed_step_ = 0;
  std::size_t ending_ = 0;        // the highest level whose step has ended
  std::size_t before_pulse_ = 0;  // the highest of those whose next step meets no pulse
  bool starting_ = false;         // whether blocks may leave level 0
  bool watching_ = false;         // whether blocks in the middle of a step look out for a front
};

}  // namespace fibrowave
