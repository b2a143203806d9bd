#include "tuned/solver.hpp"

namespace fibrowave {

Folding folding_of(const Problem& problem, const Medium& medium, bool with_stimuli) {
  if (!problem.shortcuts || problem.initial_state) return {medium.grid(), medium.grid()};
  return medium.folding(with_stimuli);
}

Solver::Solver(const Problem& problem, const Machine& machine)
    : scheme_(problem, machine),
      steps_(-static_cast<std::int64_t>(std::ceil(in_steps(problem.relax_ms, problem.dt_ms)))),
      paced_(scheme_, folding_of(problem, medium())) {
  const Folding folding = folding_of(problem, medium(), false);
  // A folding that only halves the grid would cost more memory than it saves time.
  if (steps_ < 0 && 3 * folding.solved.size() < paced_.folding().solved.size())
    relaxing_.emplace(scheme_, folding);
}

void Solver::step() {
  if (steps_ < 0 && relaxing_) {
    relaxing_->step(steps_);
    if (steps_ == -1) paced_.copy_from(*relaxing_);
  } else {
    paced_.step(steps_);
  }
  ++steps_;
}

std::optional<std::size_t> Solver::variable(const std::string& name) const {
  const std::vector<CellModel::Variable> list = variables();
  for (std::size_t i = 0; i < list.size(); ++i)
    if (list[i].name == name) return i;
  return std::nullopt;
}

std::vector<double> Solver::field(std::size_t variable) const {
  std::vector<double> values(grid().size());
  for (std::size_t node = 0; node < values.size(); ++node)
    values[node] = value(variable, grid().index(node));
  return values;
}

void Solver::exchange(Archive& archive) {
  const std::int64_t earliest = steps_;
  archive(steps_);
  Archive::require(steps_ >= earliest);
  (steps_ < 0 && relaxing_ ? *relaxing_ : paced_).exchange(archive);
}

}  // namespace fibrowave
