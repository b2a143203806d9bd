// Long steps of the membrane on blocks where little happens.
//
// A block's level is its place in Scheme::levels. Above level 0 it advances its membrane over a
// whole long step at once, and so runs ahead of the clock. The change in V is left as a slope, to
// be paid out evenly while the clock catches up. Long steps start at multiples of their length.
#pragma once

#include "numerics/archive.hpp"
#include "tuned/stimulation.hpp"

namespace fibrowave {

class LongSteps {
 public:
  /// `slopes` is a vector of zeros for the blocks' grid.
  LongSteps(const Scheme& scheme, Blocks& blocks, NodeVector slopes);

  /// The potential that the reaction starts from, and the last two that were observed.
  struct Motion {
    const NodeVector &V_ahead, &V, &V_before;
    double apart_ms;
  };

  /// Readies `due` and `renew` for step n; false if no block can be due.
  bool begin_review(std::int64_t n, const Stimulation& stimulation);
  bool due(std::size_t b) const { return promoting_ || (level_[b] > 0 && level_[b] <= ending_); }
  /// Lets block b take the longest step that passes the tests, if any does. A block in the middle
  /// of a resting step goes on with it, unless a front is coming.
  void renew(std::size_t b, const Motion& motion, bool stimulated, Lanes* scratch);
  /// After the review of step n: the steps that diffusion can take at once. That is the shortest
  /// step of any block if V is calm everywhere, and otherwise 1.
  std::int64_t stride(std::int64_t n) const;

  bool is_ahead(std::size_t b) const { return level_[b] > 0; }
  /// dV/dt through the membrane, on the nodes of the blocks that are ahead.
  const NodeVector& slopes() const { return slopes_; }

  /// A variable other than the myocyte's potential V, interpolated back to the clock n.
  double value(std::size_t variable, std::size_t node, std::int64_t n, double V) const;
  /// Writes those values into the state. Once all nodes are done, call `wake_all`.
  void rewind(std::size_t node, std::int64_t n, double V);
  void wake_all() { std::fill(level_.begin(), level_.end(), 0); }

  void exchange(Archive& archive);
  /// Reads what release 1.0.0 stored instead, and leaves no block ahead of the clock n.
  void restore_format_1(Archive& archive, std::int64_t n);

 private:
  bool try_step(std::size_t b, const Scheme::Level& level, const Lanes& V, const Lanes& total_slope,
                Lanes* scratch);
  FIBROWAVE_APART void wake(std::size_t b, const NodeVector& V);
  void interpolate(std::size_t c, std::size_t node, std::int64_t steps, std::int64_t n, double V,
                   bool with_gates, double* y) const;
  void rewind(std::size_t node, std::int64_t steps, std::int64_t n, double V);
  std::int64_t steps_of(std::size_t node) const {
    return scheme_.levels[level_[blocks_.block_of(node)]].steps;
  }

  const Scheme& scheme_;
  Blocks& blocks_;
  std::vector<unsigned char> level_;  // of each block
  std::vector<unsigned char> calm_;   // whether its V was slow enough for a quiet step
  NodeVector slopes_;
  std::vector<double> least_sizes_;  // of each variable that has a slope
  std::size_t first_quiet_ = 0;      // the lowest level that is quiet

  // Of the present review: its step, the highest level whose step has ended, whether blocks may
  // rise, and the highest level that is open to blocks without a stimulus and with one.
  std::int64_t reviewed_step_ = 0;
  std::size_t ending_ = 0;
  bool promoting_ = false;
  std::size_t highest_[2] = {};
};

}  // namespace fibrowave
