// Setting up, copying and saving a tissue's state.
#include "tuned/limits.hpp"
#include "tuned/tissue.hpp"

namespace fibrowave {

Scheme::Scheme(const Problem& given, const Machine& chosen)
    : problem(check_steps(check_problem(given))),
      machine(chosen),
      medium(problem),
      membrane(problem, medium.has_fibroblasts(), machine.isa),
      team(machine.split_finely ? machine.threads : std::min(machine.threads, available_cores()),
           machine.split_finely) {
  require_plain_arithmetic(machine.isa);
  const auto make = problem.reaction == Reaction::fast  ? fast_stepper
                    : problem.reaction == Reaction::rk4 ? rk4_stepper
                                                        : irk4_stepper;
  stepper = make(membrane, problem.dt_ms);
  if (problem.shortcuts && problem.reaction == Reaction::fast) {
    const double longest = std::min(problem.quiet_step_ms, stable_step_ms(problem) / 2);
    quiet_steps =
        std::max<std::int64_t>(1, static_cast<std::int64_t>(in_steps(longest, problem.dt_ms)));
    if (quiet_steps > 1) quiet_stepper = fast_stepper(membrane, quiet_steps * problem.dt_ms);
  }
  scratch.assign(team.parts(), std::vector<Lanes>(membrane.variables() + membrane.slopes() +
                                                  stepper->scratch_rows()));
}

Tissue::Tissue(Scheme& scheme, const Folding& folding)
    : scheme_(scheme),
      folding_(folding),
      nodes_(folding.solved.size()),
      blocks_(blocks_for(nodes_)),
      count_row_(scheme.membrane.variables() + scheme.membrane.slopes()),
      stimulus_row_(count_row_ + 1),
      reviewed_row_(count_row_ + 2),
      stride_(count_row_ + 3),
      rows_(blocks_ * stride_),
      coupled_(blocks_),
      quiet_(blocks_),
      V_ahead_(node_vector(folding.solved)),
      V_(node_vector(folding.solved)),
      V_before_(node_vector(folding.solved)),
      currents_(scheme.problem.stimuli.size(), 0.0) {
  const Problem& problem = scheme.problem;
  for (const Stimulus& stimulus : problem.stimuli) trains_.emplace_back(stimulus, problem.dt_ms);
  if (nodes_ > 1)
    diffuser_ = (problem.diffusion == Diffusion::fd ? explicit_diffuser : implicit_diffuser)(
        problem, scheme.medium, folding.solved, scheme.team, scheme.machine);

  const std::vector<CellModel::Variable> variables = scheme.membrane.variable_list();
  std::vector<double> y(scheme.membrane.variables());
  for (std::size_t lane = 0; lane < lanes(); ++lane) {
    for (std::size_t i = 0; i < y.size(); ++i) y[i] = variables[i].initial;
    if (problem.initial_state)
      problem.initial_state(folding.solved.position(index_of(lane)), y.data());
    for (std::size_t i = 0; i < y.size(); ++i) at(i, lane) = y[i];
    at(count_row_, lane) = scheme.medium.count(index_of(lane));
    at(reviewed_row_, lane) = 1e9;  // No block is quiet at its first review.
    coupled_[lane / block_lanes] |= at(count_row_, lane) > 0;
    if (lane < nodes_) V_[lane] = V_before_[lane] = V_ahead_[lane] = y[0];
  }
  if (diffuser_ && problem.initial_state) {
    diffuser_->advance(V_before_, V_ahead_);  // The first half step of diffusion.
    std::copy_n(V_.data(), nodes_, V_before_.data());
  }
}

void Tissue::copy_from(const Tissue& other) {
  for (std::size_t lane = 0; lane < lanes(); ++lane) {
    const std::size_t source = other.folding_.node(index_of(lane));
    for (std::size_t row = 0; row < count_row_; ++row) at(row, lane) = other.at(row, source);
    at(reviewed_row_, lane) = other.at(reviewed_row_, source);
    if (lane >= nodes_) continue;
    V_ahead_[lane] = other.V_ahead_[source];
    V_[lane] = other.V_[source];
    V_before_[lane] = other.V_before_[source];
  }
}

// Node by node, so that a checkpoint does not depend on how nodes are grouped into blocks.
void Tissue::exchange(Archive& archive) {
  for (std::size_t row = 0; row < stride_; ++row) {
    if (row == count_row_ || row == stimulus_row_) continue;
    for (std::size_t node = 0; node < nodes_; ++node) archive(at(row, node));
    for (std::size_t lane = nodes_; lane < lanes(); ++lane) at(row, lane) = at(row, nodes_ - 1);
  }
  std::vector<unsigned char> quiet(nodes_);
  for (std::size_t node = 0; node < nodes_; ++node) quiet[node] = quiet_[node / block_lanes];
  archive(quiet);
  std::fill(quiet_.begin(), quiet_.end(), 1);
  for (std::size_t node = 0; node < nodes_; ++node) quiet_[node / block_lanes] &= quiet[node];
  for (NodeVector* V : {&V_ahead_, &V_, &V_before_}) archive.exchange(V->data(), nodes_);
}

}  // namespace fibrowave
