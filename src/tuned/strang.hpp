// The tuned method on one grid. Start reading in strang.cpp.
#pragma once

#include "tuned/diffusion.hpp"
#include "tuned/reactor.hpp"
#include "tuned/tissue.hpp"

namespace fibrowave {

class StrangTissue final : public Tissue {
 public:
  StrangTissue(Scheme& scheme, const Folding& folding);

  void step(std::int64_t n) override;
  const double* V() const override { return V_.data(); }
  const double* V_before() const override { return V_before_.data(); }

  double value(std::size_t variable, std::size_t node) const override;
  void set(std::size_t variable, const std::vector<double>& values) override;
  void copy_from(Tissue& other) override;
  void exchange(Archive& archive) override;

 private:
  /// V_ahead_ = D(dt/2) V_, which the first step needs.
  void start_from_V();

  Scheme& scheme_;
  Blocks blocks_;
  Stimulation stimulation_;
  LongSteps long_steps_;
  Reactor reactor_;
  std::unique_ptr<Diffuser> diffuser_;
  NodeVector V_ahead_, V_, V_before_;
};

}  // namespace fibrowave
