#include "tuned/reactor.hpp"

#include "fibrowave/error.hpp"
#include "numerics/bounds.hpp"
#include "numerics/brief.hpp"

namespace fibrowave {

Reactor::Reactor(Scheme& scheme, const Grid& grid, Blocks& blocks, const Stimulation& stimulation,
                 LongSteps& long_steps)
    : scheme_(scheme),
      grid_(grid),
      blocks_(blocks),
      stimulation_(stimulation),
      long_steps_(long_steps),
      parts_(scheme.team.parts(),
             {std::vector<Lanes>(blocks.count_row + scheme.stepper->scratch_rows())}) {}

// Calls work(b, part) for every block. A thread is only woken for at least `least_blocks`.
template <class Work>
void Reactor::share(std::size_t least_blocks, const Work& work) {
  scheme_.team.share(blocks_.size(), scheme_.machine.grain(least_blocks),
                     [&](std::size_t first, std::size_t last, std::size_t part) {
                       vectorised(scheme_.machine.isa, [=, &mine = parts_[part]] {
                         mine.end = last;
                         for (std::size_t b = first; b < last; ++b) work(b, mine);
                       });
                     });
}

std::int64_t Reactor::plan(std::int64_t n, const LongSteps::Motion& motion) {
  if (!long_steps_.begin_review(n, stimulation_)) return 1;
  share(32, [&](std::size_t b, Part& part) {
    if (long_steps_.due(b))
      long_steps_.renew(b, motion, stimulation_.touches(b), {part.scratch.data(), part.end});
  });
  return long_steps_.stride();
}

template <std::size_t lanes>
FIBROWAVE_INLINE void Reactor::single_step(std::int64_t n, std::size_t b, double* V, Part& part) {
  Block block = blocks_.view(b);
  stimulation_.apply(b, block);
  blocks_.announce_next(b, part.end, block,
                        [this](std::size_t next) { return !long_steps_.is_ahead(next); });
  Lanes &y = *block.y, jump;
  blocks_.load<lanes>(V, b, y);
  const double dt = scheme_.problem.dt_ms;
  FIBROWAVE_INDEPENDENT
  for (std::size_t l = 0; l < lanes; ++l) jump[l] = dt * (*block.stimulus)[l] - y[l];

  scheme_.stepper->step(block, part.scratch.data());

  for (Lanes* row : {&y, block.slope}) Blocks::pad<lanes>(*row, block.width);
  Bounds<lanes> usual;
  FIBROWAVE_INDEPENDENT
  for (std::size_t l = 0; l < lanes; ++l) {
    jump[l] += y[l];
    usual.check(l, y[l], largest_potential);
    usual.check(l, jump[l], part.largest_jump_mV);
  }
  if (!usual.hold()) {
    block.hold(jump);
    Blocks::pad<lanes>(jump, block.width);
    if (!(largest_size<lanes>(y) <= largest_potential)) fail(n, b);
    part.largest_jump_mV = std::max(part.largest_jump_mV, largest_size<lanes>(jump));
  }
  blocks_.store<lanes>(y, b, V);
}

void Reactor::advance(std::int64_t n, NodeVector& V) {
  std::size_t least_blocks = 1;
  if (scheme_.problem.reaction == Reaction::fast)
    least_blocks = scheme_.limits.top_level > 0 ? 64 : 16;
  long_steps_.pay_out(V);
  share(least_blocks, [this, n, v = V.data()](std::size_t b, Part& part) {
    if (long_steps_.is_ahead(b)) return;
    if (blocks_.width(b) == 1) return single_step<1>(n, b, v, part);
    single_step<block_lanes>(n, b, v, part);
  });
  for (const Part& part : parts_) largest_jump_mV = std::max(largest_jump_mV, part.largest_jump_mV);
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
