#include "fibrowave/simulation.hpp"

#include "medium/check.hpp"
#include "numerics/brief.hpp"
#include "tuned/solver.hpp"

namespace fibrowave {
namespace {

std::size_t named_variable(const Solver& solver, const std::string& name) {
  if (const auto index = solver.variable(name)) return *index;
  std::string known;
  for (const CellModel::Variable& variable : solver.variables()) known += " " + variable.name;
  throw InputError("there is no variable " + name + "; the cells have" + known);
}

}  // namespace

Simulation::Simulation(const Problem& problem, unsigned threads)
    : solver_(
          std::make_unique<Solver>(problem, Machine{threads == 0 ? available_cores() : threads})) {}
Simulation::Simulation(Simulation&&) noexcept = default;
Simulation& Simulation::operator=(Simulation&&) noexcept = default;
Simulation::~Simulation() = default;

void Simulation::step() { solver_->step(); }

void Simulation::advance_to(double time_ms) {
  const double target = in_steps(time_ms, solver_->problem().dt_ms);
  if (!(target <= most_steps))
    throw InputError("reaching " + brief(time_ms) + " ms takes " + brief(target) +
                     " steps; the limit is " + brief(most_steps));
  while (solver_->steps() < target) solver_->step();
}

double Simulation::time_ms() const { return solver_->time_ms(); }

std::array<std::size_t, 3> Simulation::nodes() const { return solver_->grid().n; }

double Simulation::value(const std::string& variable, const Point& at_mm) const {
  if (!solver_->grid().holds(at_mm))
    throw InputError("(" + brief(at_mm[0]) + ", " + brief(at_mm[1]) + ", " + brief(at_mm[2]) +
                     ") mm is outside the tissue");
  return solver_->value(named_variable(*solver_, variable), solver_->grid().nearest(at_mm));
}

std::vector<double> Simulation::field(const std::string& variable) const {
  return solver_->field(named_variable(*solver_, variable));
}

}  // namespace fibrowave
