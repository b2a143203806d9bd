#include "measure/maps.hpp"

namespace fibrowave {

NodeMaps::NodeMaps(Solver& solver, double activation_mV, bool with_apd)
    : solver_(solver),
      folding_(solver.paced().folding()),
      level_(activation_mV),
      activation_(folding_.solved.size(), no_value),
      shapes_(with_apd ? activation_.size() : 0) {}

void NodeMaps::observe() {
  if (solver_.steps() == 0) {
    for (std::size_t node = 0; node < shapes_.size(); ++node)
      shapes_[node].rest = solver_.paced().V()[node];
    return;
  }
  solver_.team().share(activation_.size(), solver_.machine().grain(2048),
                       [this](std::size_t begin, std::size_t end, auto) { observe(begin, end); });
}

void NodeMaps::observe(std::size_t begin, std::size_t end) {
  const double *V = solver_.paced().V(), *V_before = solver_.paced().V_before();
  const double dt = solver_.problem().dt_ms, t = solver_.steps() * dt;
  for (std::size_t first = begin, last; first < end; first = last) {
    last = std::min(end, first + 128);
    if (!any_rises_through(solver_.machine().isa, V_before + first, V + first, last - first,
                           level_))
      continue;
    for (std::size_t node = first; node < last; ++node) {
      const StepSpan step{t, dt, V_before[node], V[node]};
      if (!step.rises_through(level_) || !std::isnan(activation_[node])) continue;
      activation_[node] = step.time_at(level_);
      if (!shapes_.empty()) shapes_[node].shape.begin(shapes_[node].rest);
    }
  }
  for (std::size_t node = begin; node < end && !shapes_.empty(); ++node) {
    const StepSpan step{t, dt, V_before[node], V[node]};
    shapes_[node].upstroke.observe(step);
    if (shapes_[node].shape.under_way()) shapes_[node].shape.observe(step, shapes_[node].upstroke);
  }
}

double NodeMaps::activation_near_ms(const Point& at) const {
  double sum = 0;
  for (unsigned corner = 0; corner < 8; ++corner) {
    Index node{};
    double weight = 1;
    for (std::size_t a = 0; a < 3; ++a) {
      const double place = in_steps(at[a], folding_.full.step[a]);
      node[a] = static_cast<std::size_t>(place) + (corner >> a & 1);
      weight *= 1 - std::fabs(place - node[a]);
    }
    if (weight > 0) sum += weight * activation_ms(node);
  }
  return sum;
}

void NodeMaps::exchange(Archive& archive) {
  archive(activation_);
  for (NodeShape& node : shapes_) {
    archive(node.rest);
    node.upstroke.exchange(archive);
    node.shape.exchange(archive);
  }
}

}  // namespace fibrowave
