#include <algorithm>

#include "tuned/stepper.hpp"

namespace fibrowave {
namespace {

class Rk4Stepper final : public Stepper {
 public:
  Rk4Stepper(const Membrane& membrane, double h) : membrane_(membrane), h_(h) {}

  std::size_t scratch_rows() const override {
    return 3 * membrane_.variables() + membrane_.terms();
  }

  void step(const Block& block, Lanes* scratch) const override {
    const std::size_t n = membrane_.variables(block);
    Lanes *y = block.y, *start = scratch, *stage = start + n, *k = stage + n, *terms = k + n;
    constexpr double weight[] = {1. / 6, 1. / 3, 1. / 3, 1. / 6}, next_node[] = {0.5, 0.5, 1, 0};
    std::copy_n(y, n, start);
    for (std::size_t s = 0; s < 4; ++s) {
      membrane_.derivatives(block, s == 0 ? start : stage, terms, k);
      vectorised(membrane_.isa(), [=, &block, b = h_ * weight[s], c = h_ * next_node[s]] {
        const std::size_t lanes = whole_vectors(block.width);
        for (std::size_t i = 0; i < n; ++i) {
          FIBROWAVE_INDEPENDENT
          for (std::size_t l = 0; l < lanes; ++l) {
            y[i][l] += b * k[i][l];
            stage[i][l] = start[i][l] + c * k[i][l];
          }
        }
      });
    }
  }

 private:
  const Membrane& membrane_;
  double h_;
};

}  // namespace

std::unique_ptr<Stepper> rk4_stepper(const Membrane& membrane, double h) {
  return std::make_unique<Rk4Stepper>(membrane, h);
}

}  // namespace fibrowave
