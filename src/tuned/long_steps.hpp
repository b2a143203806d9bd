// Long steps of the membrane on blocks where little happens.
#pragma once

#include "numerics/archive.hpp"
#include "tuned/blocks.hpp"

namespace fibrowave {

class LongSteps {
 public:
  LongSteps(const Scheme& scheme, Blocks& blocks);

  /// Whether blocks choose their step anew before step n.
  bool review_at(std::int64_t n) const { return steps() > 1 && n % steps() == 0; }
  std::int64_t steps() const { return scheme_.levels.back().steps; }
  /// If block b is quiet, advances its membrane to the next review. The change in V is left as a
  /// slope, to be paid out evenly over the steps that follow.
  void review(std::size_t b, const NodeVector& V, bool pulse_due, Lanes* scratch);
  bool quiet(std::size_t b) const { return quiet_[b]; }

  /// Makes every block take single steps until it has been seen to be quiet.
  void wake_all();
  void exchange(Archive& archive);

 private:
  bool try_long_step(std::size_t b, const NodeVector& V, bool pulse_due, Lanes* scratch);

  const Scheme& scheme_;
  Blocks& blocks_;
  std::vector<unsigned char> quiet_;
};

}  // namespace fibrowave
