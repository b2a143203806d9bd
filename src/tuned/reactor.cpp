#include "tuned/reactor.hpp"

#include "fibrowave/error.hpp"
#include "numerics/brief.hpp"

namespace fibrowave {

Reactor::Reactor(Scheme& scheme, const Grid& grid, Blocks& blocks, const Stimulation& stimulation,
                 LongSteps& long_steps)
    : scheme_(scheme),
      grid_(grid),
      blocks_(blocks),
      stimulation_(stimulation),
      long_steps_(long_steps),
      scratch_(scheme.team.parts(),
               std::vector<Lanes>(blocks.count_row + scheme.levels[0].stepper->scratch_rows())) {}

void Reactor::advance(std::int64_t n, NodeVector& V) {
  // The fewest blocks that pay for waking a thread.
  const std::size_t grain = scheme_.problem.reaction != Reaction::fast ? 1
                            : scheme_.levels.size() > 1                ? 64
                                                                       : 16;
  scheme_.team.share(blocks_.size(), scheme_.machine.grain(grain),
                     [&](std::size_t first, std::size_t last, std::size_t part) {
                       advance(n, V, first, last, scratch_[part].data());
                     });
}

void Reactor::advance(std::int64_t n, NodeVector& V, std::size_t first, std::size_t last,
                      Lanes* scratch) {
  const bool review = long_steps_.review_at(n);
  const bool pulse_due = stimulation_.due_before(n + long_steps_.steps());
  vectorised(scheme_.machine.isa, [&, dt = scheme_.problem.dt_ms] {
    for (std::size_t b = first; b < last; ++b) {
      if (review) long_steps_.review(b, V, pulse_due, scratch);
      Block block = blocks_.view(b);
      if (long_steps_.quiet(b)) {
        double* v = V.data() + b * block_lanes;
        FIBROWAVE_INDEPENDENT
        for (std::size_t l = 0; l < block_lanes; ++l) v[l] += dt * (*block.slope)[l];
        continue;
      }
      blocks_.load(V, b, *block.y);
      stimulation_.apply(b, block);
      if (b + 1 < blocks_.size() && scheme_.levels.size() == 1)
        block.next = blocks_[b + 1], block.next_rows = blocks_.stimulus_row;
      scheme_.levels[0].stepper->step(block, scratch);
      Blocks::pad(*block.y, block.width);
      Blocks::pad(*block.slope, block.width);
      if (!all_within(*block.y, largest_potential)) fail(n, b);
      blocks_.store(*block.y, b, V);
    }
  });
}

void Reactor::fail(std::int64_t n, std::size_t b) const {
  std::size_t lane = 0, culprit = 0;
  const Lanes* y = blocks_[b];
  while (std::fabs(y[0][lane]) <= largest_potential) ++lane;
  // A concentration that has turned negative is the cause, if there is one.
  const std::vector<CellModel::Variable> variables = scheme_.membrane.variable_list();
  for (std::size_t i = 1; i < scheme_.membrane.variables() && std::isnan(y[0][lane]); ++i)
    if (culprit == 0 && variables[i].initial > 0 && y[i][lane] < -1e-12) culprit = i;
  const Point place = grid_.position(grid_.index(blocks_.node(b, lane)));
  const double value = y[culprit][lane];
  throw RunError(variables[culprit].name +
                 (std::isnan(value) ? " is not a number" : " reached " + brief(value)) +
                 " at t = " + brief(from_steps(n + 1, scheme_.problem.dt_ms)) +
                 " ms, x = " + brief(place[0]) + ", y = " + brief(place[1]) +
                 ", z = " + brief(place[2]) + " mm; try a smaller dt_ms or a weaker stimulus");
}

}  // namespace fibrowave
