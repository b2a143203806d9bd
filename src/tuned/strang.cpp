// Strang splitting: with R the reaction and D the diffusion,
//
//   y(t + dt) = D(dt/2) R(dt) D(dt/2) y(t).
//
// The last factor of one step and the first of the next are one D(dt). So V_ahead_ is always
// diffused half a step ahead of the clock, and V_, which observers see, is the middle of that D.
#include "tuned/strang.hpp"

namespace fibrowave {

void StrangTissue::step(std::int64_t n) {
  std::swap(V_, V_before_);
  stimulation_.begin_step(n, V_ahead_);
  reactor_.advance(n, V_ahead_);     // R(dt)
  diffuser_->advance(V_ahead_, V_);  // D(dt/2), which gives V_, and the D(dt/2) of the next step
  stimulation_.end_step(n, V_);
}

}  // namespace fibrowave
