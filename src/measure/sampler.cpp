#include "measure/sampler.hpp"

namespace fibrowave {

Sampler::Sampler(const Solver& solver, const std::vector<std::string>& names,
                 const std::vector<Point>& points, double interval_ms, double end_ms)
    : clock_{solver, interval_ms, end_ms},
      before_(names.size() * points.size()),
      now_(before_.size()),
      row_(1 + before_.size()) {
  for (const std::string& name : names) quantities_.emplace_back(solver, name);
  for (const Point& at : points) nodes_.push_back(solver.grid().nearest(at));
}

std::vector<std::string> Sampler::columns() const {
  std::vector<std::string> names = {"t_ms"};
  for (std::size_t p = 1; p <= nodes_.size(); ++p)
    for (const Quantity& quantity : quantities_)
      names.push_back("p" + std::to_string(p) + "_" + quantity.name());
  return names;
}

void Sampler::observe(const TakeRow& take) {
  if (clock_.steps_ahead() >= 1) return;
  before_.swap(now_);
  double* value = now_.data();
  for (const Index& node : nodes_)
    for (const Quantity& quantity : quantities_) *value++ = quantity.at(node);
  for (; clock_.is_due(); ++clock_.rows) {
    row_[0] = clock_.next_ms();
    for (std::size_t i = 0; i < now_.size(); ++i)
      row_[1 + i] = now_[i] + clock_.steps_ahead() * (now_[i] - before_[i]);
    take(row_);
  }
}

void Sampler::exchange(Archive& archive) {
  archive(clock_.rows);
  if (double vtk_frames = 0; archive.format == 1) archive(vtk_frames);
  archive(before_, now_);
  Archive::require(clock_.rows >= 0 && clock_.steps_ahead() >= 0);
}

std::vector<std::string> ElectrogramSampler::columns() const {
  std::vector<std::string> names = {"t_ms"};
  for (std::size_t k = 1; k <= electrodes_.size(); ++k)
    names.push_back("e" + std::to_string(k) + "_mV");
  return names;
}

void ElectrogramSampler::observe(const TakeRow& take) {
  const Solver& solver = clock_.solver;
  for (; solver.at_stride_end() && clock_.is_due(); ++clock_.rows) {
    const double back = -clock_.steps_ahead() * solver.problem().dt_ms;
    row_[0] = clock_.next_ms();
    for (std::size_t k = 0; k < electrodes_.size(); ++k) {
      double& phi = row_[1 + k] = electrodes_.potential_mV(k, solver.V());
      if (back > 0)
        phi += back / solver.stride_ms() * (electrodes_.potential_mV(k, solver.V_before()) - phi);
    }
    take(row_);
  }
}

void ElectrogramSampler::exchange(Archive& archive) {
  archive(clock_.rows);
  Archive::require(clock_.rows >= 0);
}

void run_observed(Experiment& experiment, const std::function<void()>& observe) {
  for (;; experiment.step()) {
    if (experiment.solver().steps() >= 0) observe();
    if (experiment.finished()) return;
  }
}

std::vector<SampledRow> run_sampled(Experiment& experiment, Sampler& sampler) {
  std::vector<SampledRow> rows;
  const TakeRow keep = [&](const SampledRow& row) { rows.push_back(row); };
  run_observed(experiment, [&] { sampler.observe(keep); });
  return rows;
}

}  // namespace fibrowave
