#include "plain/plain_tissue.hpp"

#include "cell/catalogue.hpp"
#include "numerics/brief.hpp"

namespace fibrowave {

// Equation (6), Strang's splitting of the reaction A from the diffusion B:
//
//   y(t + dt) = exp(dt/2 A) exp(dt B) exp(dt/2 A) y(t).
void PlainTissue::step(std::int64_t n) {
  V_before_ = V_;
  react(n, 0.25);
  diffuse();
  react(n, 0.75);
  for (std::size_t node = 0; node < grid_.size(); ++node) clamp(n, 1, node);
}

// exp(dt/2 A): a system of ordinary differential equations at each node. `middle` is the middle of
// this half, as a fraction of step n.
void PlainTissue::react(std::int64_t n, double middle) {
  for (std::size_t node = 0; node < grid_.size(); ++node) {
    const Index at = grid_.index(node);
    const auto& myocyte = medium_.remodelled(at) ? problem_.remodelled_myocyte : problem_.myocyte;
    const plain::Site site{myocyte.get(), medium_.count(at), pacing_.current(n, at),
                           clamp(n, middle, node)};
    if (!runge_kutta_.advance(site, problem_.dt_ms / 2, y_[node].data()))
      fail("Newton's method did not converge", n, at);
    V_[node] = y_[node][0];
    if (!(std::fabs(V_[node]) <= largest_potential)) fail("V_mV reached " + brief(V_[node]), n, at);
  }
}

// exp(dt B): a linear diffusion of Vm alone.
void PlainTissue::diffuse() {
  crank_nicolson_.advance(V_);
  for (std::size_t node = 0; node < grid_.size(); ++node) y_[node][0] = V_[node];
}

// The paper has no voltage clamp. Where a problem has one, this sets Vm and returns true.
bool PlainTissue::clamp(std::int64_t n, double fraction, std::size_t node) {
  const double held = pacing_.held_mV(n, fraction, grid_.index(node));
  if (!std::isnan(held)) V_[node] = y_[node][0] = held;
  return !std::isnan(held);
}

void PlainTissue::fail(const std::string& cause, std::int64_t n, const Index& at) const {
  const Point place = grid_.position(at);
  throw RunError(cause + " at t = " + brief(from_steps(n + 1, problem_.dt_ms)) +
                 " ms, x = " + brief(place[0]) + ", y = " + brief(place[1]) +
                 ", z = " + brief(place[2]) + " mm; try a smaller dt_ms or a weaker stimulus");
}

PlainTissue::PlainTissue(const Problem& problem, const Medium& medium, const Grid& grid)
    : problem_(problem),
      medium_(medium),
      grid_(grid),
      pacing_(problem, medium),
      A_(problem, medium.has_fibroblasts()),
      runge_kutta_(A_),
      crank_nicolson_(plain::assemble_elements(problem, medium, grid), problem.dt_ms),
      y_(grid.size(), A_.initial_state()) {
  for (std::size_t node = 0; node < grid.size(); ++node) {
    if (problem.initial_state)
      problem.initial_state(grid.position(grid.index(node)), y_[node].data());
    V_.push_back(y_[node][0]);
  }
  V_before_ = V_;
}

double PlainTissue::value(std::size_t variable, std::size_t node) const {
  const bool of_fibroblast = variable >= problem_.myocyte->variables().size();
  return of_fibroblast && medium_.count(grid_.index(node)) == 0 ? no_value : y_[node][variable];
}

void PlainTissue::set(std::size_t variable, std::size_t node, double value) {
  if (variable < y_[node].size()) y_[node][variable] = value;
  if (variable == 0) V_[node] = V_before_[node] = value;
}

}  // namespace fibrowave
