#include "cell/block_model.hpp"

#include <array>

#include "fibrowave/error.hpp"

namespace fibrowave {
namespace {

constexpr std::size_t most_user_rows = 256;

class LaneByLane final : public BlockModel {
 public:
  explicit LaneByLane(const std::shared_ptr<const CellModel>& model)
      : BlockModel(model->variables(), model->gates(), model->factors(), model->currents()),
        model_(model) {
    if (variables().size() <= gates())
      throw InputError("a cell model needs the potential as its first variable, before any gate");
    if (variables().size() > most_user_rows || terms() > most_user_rows)
      throw InputError("a cell model may have at most 256 variables and 256 voltage terms");
  }

  void voltage_terms(double V, double* steady, double* rate, double* factor) const override {
    model_->voltage_terms(V, steady, rate, factor);
  }

  void slopes(const double* y, const double* factor, double stimulus, double* dy) const override {
    model_->slopes(y, factor, stimulus, dy);
  }

  void current_values(const double* y, double* value) const override {
    model_->current_values(y, value);
  }

  double error_scale(std::size_t variable) const override { return model_->error_scale(variable); }

  void block_terms(Isa /*isa*/, std::size_t width, const Lanes& V, Lanes* out) const override {
    Row term;
    for (std::size_t l = 0; l < whole_vectors(width); ++l) {
      voltage_terms(V[l], term.data(), term.data() + gates(), term.data() + 2 * gates());
      for (std::size_t i = 0; i < terms(); ++i) out[i][l] = term[i];
    }
  }

  void block_slopes(Isa /*isa*/, std::size_t width, const Lanes* y, const Lanes* factor,
                    const Lanes& stimulus, Lanes* dy) const override {
    Row state;
    for (std::size_t l = 0; l < whole_vectors(width); ++l) {
      for (std::size_t i = 0; i < variables().size(); ++i) state[i] = y[i][l];
      write_slopes(state, {factor, l}, stimulus[l], {dy, l});
    }
  }

  void block_step(Isa /*isa*/, std::size_t width, const MidpointStep& step) const override {
    Row middle;
    for (std::size_t l = 0; l < (width == 1 ? 1 : whole_vectors(width)); ++l) {
      step.predict(l, ungated(), gates(), middle.data());
      write_slopes(middle, {step.factors, l}, step.stimulus[l], {step.slope, l});
      step.advance(l, ungated());
    }
  }

 private:
  using Row = std::array<double, most_user_rows>;

  void write_slopes(const Row& state, Lane<const Lanes> factor, double stimulus,
                    Lane<Lanes> dy) const {
    Row factor_row, slope;
    for (std::size_t i = 0; i < factors(); ++i) factor_row[i] = factor[i];
    slopes(state.data(), factor_row.data(), stimulus, slope.data());
    for (std::size_t i = 0; i < ungated(); ++i) dy[i] = slope[i];
  }

  std::shared_ptr<const CellModel> model_;
};

}  // namespace

std::shared_ptr<const BlockModel> as_block_model(const std::shared_ptr<const CellModel>& model) {
  if (auto built_in = BlockModel::cast(model)) return built_in;
  return std::make_shared<LaneByLane>(model);
}

std::vector<double> CellModel::initial_state() const {
  std::vector<double> y(variables_.size());
  for (std::size_t i = 0; i < y.size(); ++i) y[i] = variables_[i].initial;
  return y;
}

std::vector<double> CellModel::derivatives(const std::vector<double>& y, double stimulus) const {
  if (y.size() != variables_.size()) throw InputError("the state does not have the model's size");
  std::vector<double> steady(gates_), rate(gates_), factor(factors_), dy(y.size());
  voltage_terms(y[0], steady.data(), rate.data(), factor.data());
  slopes(y.data(), factor.data(), stimulus, dy.data());
  for (std::size_t g = 0, i = y.size() - gates_; g < gates_; ++g, ++i)
    dy[i] = rate[g] * (steady[g] - y[i]);
  return dy;
}

}  // namespace fibrowave
