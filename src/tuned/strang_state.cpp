// Setting up, reading, changing and saving the state of the tuned method.
#include "tuned/strang.hpp"

namespace fibrowave {
namespace {

/// The diffusion of a single cell.
struct NoDiffusion final : Diffuser {
  void advance(NodeVector& V, NodeVector& halfway) override { halfway[0] = V[0]; }
};

}  // namespace

StrangTissue::StrangTissue(Scheme& scheme, const Folding& folding)
    : Tissue(folding),
      scheme_(scheme),
      blocks_(scheme, folding.solved),
      stimulation_(scheme, folding.solved, blocks_),
      long_steps_(scheme, blocks_),
      reactor_(scheme, folding.solved, blocks_, stimulation_, long_steps_),
      V_ahead_(node_vector(folding.solved)),
      V_(node_vector(folding.solved)),
      V_before_(node_vector(folding.solved)) {
  const Problem& problem = scheme.problem;
  if (blocks_.nodes() == 1)
    diffuser_ = std::make_unique<NoDiffusion>();
  else
    diffuser_ = (problem.diffusion == Diffusion::fd ? explicit_diffuser : implicit_diffuser)(
        problem, scheme.medium, folding.solved, scheme.team, scheme.machine);
  for (std::size_t node = 0; node < blocks_.nodes(); ++node)
    V_[node] = V_before_[node] = V_ahead_[node] = blocks_.at(0, node);
  if (problem.initial_state) start_from_V();
}

void StrangTissue::start_from_V() {
  std::copy_n(V_.data(), blocks_.nodes(), V_before_.data());
  diffuser_->advance(V_before_, V_ahead_);
  std::copy_n(V_.data(), blocks_.nodes(), V_before_.data());
}

double StrangTissue::value(std::size_t variable, std::size_t node) const {
  if (variable == 0) return V_[node];
  if (variable >= scheme_.membrane.cell(1).y && blocks_.at(blocks_.count_row, node) == 0)
    return no_value;
  return blocks_.at(variable, node);
}

void StrangTissue::set(std::size_t variable, const std::vector<double>& values) {
  if (variable >= blocks_.slope_row) return;
  for (std::size_t node = 0; node < values.size(); ++node) {
    if (std::isnan(values[node])) continue;
    (variable == 0 ? V_[node] : blocks_.at(variable, node)) = values[node];
    for (std::size_t row = blocks_.slope_row; row < blocks_.count_row; ++row)
      blocks_.at(row, node) = 0;
  }
  blocks_.pad_all();
  long_steps_.wake_all();
  if (variable == 0) start_from_V();
}

void StrangTissue::copy_from(Tissue& tissue) {
  const auto& other = static_cast<StrangTissue&>(tissue);
  for (std::size_t node = 0; node < blocks_.nodes(); ++node) {
    const std::size_t source = other.folding().node(folding().solved.index(node));
    for (std::size_t row = 0; row < blocks_.rows; ++row)
      if (row != blocks_.stimulus_row) blocks_.at(row, node) = other.blocks_.at(row, source);
    V_ahead_[node] = other.V_ahead_[source];
    V_[node] = other.V_[source];
    V_before_[node] = other.V_before_[source];
  }
  blocks_.pad_all();
}

// Node by node, so that a checkpoint does not depend on how nodes are grouped into blocks.
void StrangTissue::exchange(Archive& archive) {
  for (std::size_t row = 0; row < blocks_.rows; ++row)
    if (row != blocks_.count_row && row != blocks_.stimulus_row)
      for (std::size_t node = 0; node < blocks_.nodes(); ++node) archive(blocks_.at(row, node));
  blocks_.pad_all();
  long_steps_.exchange(archive);
  for (NodeVector* V : {&V_ahead_, &V_, &V_before_}) archive.exchange(V->data(), blocks_.nodes());
}

}  // namespace fibrowave
