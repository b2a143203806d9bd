// The reaction on all blocks, shared among the threads.
#pragma once

#include "tuned/long_steps.hpp"
#include "tuned/stimulation.hpp"

namespace fibrowave {

class Reactor {
 public:
  Reactor(Scheme& scheme, const Grid& grid, Blocks& blocks, const Stimulation& stimulation,
          LongSteps& long_steps);

  /// R(dt) of step n, on the blocks and on V. Throws RunError if a potential leaves its range.
  void advance(std::int64_t n, NodeVector& V);

 private:
  void advance(std::int64_t n, NodeVector& V, std::size_t first, std::size_t last, Lanes* scratch);
  [[noreturn]] FIBROWAVE_APART void fail(std::int64_t n, std::size_t b) const;

  Scheme& scheme_;
  Grid grid_;
  Blocks& blocks_;
  const Stimulation& stimulation_;
  LongSteps& long_steps_;
  std::vector<std::vector<Lanes>> scratch_;  // one for each part of the team
};

}  // namespace fibrowave
