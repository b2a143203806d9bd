#include "tuned/solver.hpp"

#include "numerics/brief.hpp"
#include "plain/plain_tissue.hpp"
#include "tuned/strang.hpp"

namespace fibrowave {
namespace {

class PlainAdapter final : public Tissue {
 public:
  PlainAdapter(const Scheme& scheme, const Folding& folding)
      : Tissue(folding), scheme_(scheme), plain_(scheme.problem, scheme.medium, folding.solved) {}

  void step(std::int64_t n) override {
    plain_.step(n);
    for (std::size_t node = 0; node < folding().solved.size(); ++node) {
      const Index at = folding().solved.index(node);
      const double injected = -scheme_.problem.dt_ms * scheme_.pacing.current(n, at);
      if (std::isnan(scheme_.pacing.held_mV(n, 1, at)))
        largest_jump_ = std::max(largest_jump_, std::fabs(V()[node] - V_before()[node] - injected));
    }
  }
  double largest_jump_mV() const override { return largest_jump_; }
  const double* V() const override { return plain_.V(); }
  const double* V_before() const override { return plain_.V_before(); }
  double value(std::size_t variable, std::size_t node) const override {
    return plain_.value(variable, node);
  }
  void set(std::size_t variable, const std::vector<double>& values) override {
    for (std::size_t node = 0; node < values.size(); ++node) put(variable, node, values[node]);
  }
  void copy_from(Tissue& other) override {
    for (std::size_t node = 0; node < folding().solved.size(); ++node)
      for (std::size_t i = 0; i < scheme_.membrane.variables(); ++i)
        put(i, node, other.value(i, other.folding().node(folding().solved.index(node))));
  }
  void exchange(Archive& archive, std::int64_t /*n*/) override {
    plain_.exchange(archive);
    archive(largest_jump_);
  }

 private:
  void put(std::size_t variable, std::size_t node, double value) {
    if (!std::isnan(value)) plain_.set(variable, node, value);
  }

  const Scheme& scheme_;
  PlainTissue plain_;
  double largest_jump_ = 0;
};

}  // namespace

Solver::Solver(const Problem& problem, const Machine& machine)
    : scheme_(problem, machine),
      steps_(-static_cast<std::int64_t>(std::ceil(in_steps(problem.relax_ms, problem.dt_ms)))),
      paced_(make_tissue(folding_of(problem, medium()))) {
  const Folding before = folding_of(problem, medium(), false);
  // A folding that only halves the grid would cost more memory than it saves time.
  if (steps_ < 0 && 3 * before.solved.size() < folding().solved.size())
    relaxing_ = make_tissue(before);
  for (std::size_t i = 0; problem.initial_fields && i < problem.initial_fields->size(); ++i)
    set(i, (*problem.initial_fields)[i]);
}

std::unique_ptr<Tissue> Solver::make_tissue(const Folding& folding) {
  if (problem().method == Method::plain) return std::make_unique<PlainAdapter>(scheme_, folding);
  return std::make_unique<StrangTissue>(scheme_, folding);
}

void Solver::step() {
  present().step(steps_);
  if (tissue().largest_jump_mV() > fatal_jump_mV)
    throw RunError("at t = " + brief(from_steps(steps_ + 1, problem().dt_ms)) + " ms, " + *doubt());
  if (++steps_ == 0 && relaxing_) paced_->copy_from(*relaxing_);
}

std::optional<std::string> Solver::doubt() const {
  return doubt_of_step(problem().dt_ms, tissue().largest_jump_mV());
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

bool Solver::set(std::size_t variable, const std::vector<double>& field) {
  if (field.empty()) return false;
  if (variable >= variables().size())
    throw InputError("the state has more variables than the cell models");
  const std::string name = variables()[variable].name;
  if (field.size() != 1 && field.size() != grid().size())
    throw InputError(name + " has " + std::to_string(field.size()) + " values, but the grid has " +
                     std::to_string(grid().size()) + " nodes");
  for (const double value : field)
    if (std::isinf(value) || (variable == 0 && std::fabs(value) > largest_potential))
      throw InputError(name + " cannot be " + brief(value));

  const Index solved_before = folding().solved.n;
  for (std::unique_ptr<Tissue>* tissue : {&paced_, &relaxing_}) {
    if (!*tissue || (tissue == &relaxing_ && steps_ >= 0)) continue;
    const Folding opened = opened_for((*tissue)->folding(), field);
    if (opened.solved.n == (*tissue)->folding().solved.n) continue;
    std::unique_ptr<Tissue> larger = make_tissue(opened);
    larger->copy_from(**tissue);
    *tissue = std::move(larger);
  }
  const Grid& solved = present().folding().solved;
  std::vector<double> values(solved.size(), field[0]);
  for (std::size_t node = 0; node < values.size() && field.size() > 1; ++node)
    values[node] = field[grid().node(solved.index(node))];
  present().set(variable, values);
  return folding().solved.n != solved_before;
}

void Solver::exchange(Archive& archive) {
  const std::int64_t earliest = steps_;
  archive(steps_);
  Archive::require(steps_ >= earliest);
  present().exchange(archive, steps_);
}

}  // namespace fibrowave
