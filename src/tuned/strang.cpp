// Strang splitting: with R the reaction and D the diffusion,
//
//   y(t + dt) = D(dt/2) R(dt) D(dt/2) y(t).
//
// The last factor of one step and the first of the next are one D(dt). So V_ahead_ is always
// diffused half a step ahead of the clock, and V_, which observers see, is the middle of that D.
#include "tuned/strang.hpp"

namespace fibrowave {

void StrangTissue::step(std::int64_t n) {
  const bool in_stride = steps_ahead() > 0;
  clock_ = n + 1;
  if (in_stride) return;

  stimulation_.begin_step(n, V_ahead_);
  stride_ = reactor_.plan(n, {V_ahead_, V_, V_before_, stride_ * scheme_.problem.dt_ms});
  stride_end_ = n + stride_;
  std::swap(V_, V_before_);
  if (stride_ > 1) return take_stride();

  reactor_.advance(n, V_ahead_);     // R(dt)
  diffuser_->advance(V_ahead_, V_);  // D(dt/2), which gives V_, and the D(dt/2) of the next step
  stimulation_.end_step(n, V_);
}

// Every membrane has taken a long step of length h, and has left its effect on V as a slope s.
// What remains is dV/dt = div(D grad V) + s over h. V_ahead_ keeps its lead.
void StrangTissue::take_stride() {
  const std::size_t nodes = blocks_.nodes();
  double *V = V_.data(), *ahead = V_ahead_.data(), *before = V_before_.data();
  std::copy_n(before, nodes, V);
  diffuser_->stride(V_, long_steps_.slopes(), stride_ * scheme_.problem.dt_ms);
  for (std::size_t node = 0; node < nodes; ++node) ahead[node] += V[node] - before[node];
}

}  // namespace fibrowave
