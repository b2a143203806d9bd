// Two kinds of myocyte in one tissue. A block that holds both is stepped twice, and each of its
// lanes keeps the result of its own kind.
#include <algorithm>

#include "tuned/stepper.hpp"

namespace fibrowave {
namespace {

class MixedStepper final : public Stepper {
 public:
  MixedStepper(const Membrane& membrane, std::unique_ptr<Stepper> usual,
               std::unique_ptr<Stepper> remodelled)
      : variables_(membrane.variables()),
        slopes_(membrane.slopes()),
        usual_(std::move(usual)),
        remodelled_(std::move(remodelled)) {}

  std::size_t scratch_rows() const override {
    return variables_ + slopes_ + std::max(usual_->scratch_rows(), remodelled_->scratch_rows());
  }

  void step(const Block& block, Lanes* scratch) const override {
    if (block.remodelled == 0) return usual_->step(block, scratch);
    if (block.remodelled == all_lanes) return remodelled_->step(block, scratch);
    Block copy = block;
    copy.y = scratch;
    copy.slope = std::copy_n(block.y, variables_, copy.y);
    scratch = std::copy_n(block.slope, slopes_, copy.slope);
    usual_->step(block, scratch);
    remodelled_->step(copy, scratch);
    for (std::size_t l = 0; l < block_lanes; ++l) {
      if (!has_lane(block.remodelled, l)) continue;
      for (std::size_t i = 0; i < variables_; ++i) block.y[i][l] = copy.y[i][l];
      for (std::size_t i = 0; i < slopes_; ++i) block.slope[i][l] = copy.slope[i][l];
    }
  }

 private:
  std::size_t variables_, slopes_;
  std::unique_ptr<Stepper> usual_, remodelled_;
};

}  // namespace

std::unique_ptr<Stepper> mixed_stepper(const Membrane& membrane, std::unique_ptr<Stepper> usual,
                                       std::unique_ptr<Stepper> remodelled) {
  return std::make_unique<MixedStepper>(membrane, std::move(usual), std::move(remodelled));
}

}  // namespace fibrowave
