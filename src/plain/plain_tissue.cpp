#include "plain/plain_tissue.hpp"

#include "numerics/brief.hpp"

namespace fibrowave {

// Equation (6), Strang's splitting of the reaction A from the diffusion B:
//
//   y(t + dt) = exp(dt/2 A) exp(dt B) exp(dt/2 A) y(t).
void PlainTissue::step(std::int64_t n) {
  V_before_ = V_;
  react(n, problem_.dt_ms / 2);
  diffuse();
  react(n, problem_.dt_ms / 2);
}

// exp(h A): a system of ordinary differential equations at each node.
void PlainTissue::react(std::int64_t n, double h) {
  for (std::size_t node = 0; node < grid_.size(); ++node) {
    if (!runge_kutta_.advance(site(n, node), h, y_[node].data())) {
      const Point place = grid_.position(grid_.index(node));
      throw RunError("Newton's method failed from V_mV = " + brief(y_[node][0]) +
                     " at t = " + brief(from_steps(n, problem_.dt_ms)) +
                     " ms, x = " + brief(place[0]) + ", y = " + brief(place[1]) +
                     ", z = " + brief(place[2]) + " mm; try a smaller dt_ms or a weaker stimulus");
    }
    V_[node] = y_[node][0];
  }
}

// exp(dt B): a linear diffusion of Vm alone.
void PlainTissue::diffuse() {
  crank_nicolson_.advance(V_);
  for (std::size_t node = 0; node < grid_.size(); ++node) y_[node][0] = V_[node];
}

plain::Site PlainTissue::site(std::int64_t n, std::size_t node) const {
  const Index at = grid_.index(node);
  const auto& myocyte = medium_.remodelled(at) ? problem_.remodelled_myocyte : problem_.myocyte;
  plain::Site site{myocyte.get(), medium_.count(at)};
  for (std::size_t s = 0; s < trains_.size(); ++s)
    site.stimulus += trains_[s].current(n) * medium_.coverage(s, at);
  return site;
}

PlainTissue::PlainTissue(const Problem& problem, const Medium& medium, const Grid& grid)
    : problem_(problem),
      medium_(medium),
      grid_(grid),
      A_(problem, medium.has_fibroblasts()),
      runge_kutta_(A_),
      crank_nicolson_(plain::assemble_elements(problem, medium, grid), problem.dt_ms),
      y_(grid.size(), A_.initial_state()) {
  for (const Stimulus& stimulus : problem.stimuli) trains_.emplace_back(stimulus, problem.dt_ms);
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
