// The first activation of every node, and optionally the duration of that action potential.
#pragma once

#include "measure/action_potential.hpp"
#include "tuned/solver.hpp"

namespace fibrowave {

class NodeMaps {
 public:
  NodeMaps(Solver& solver, double activation_mV, bool with_apd);

  /// Call at t = 0, and after each later step.
  void observe();

  /// Holes have no values.
  double activation_ms(const Index& at) const {
    return solver_.medium().is_tissue(at) ? activation_[folding_.node(at)] : no_value;
  }
  /// Interpolated between the nodes around a point of the tissue.
  double activation_near_ms(const Point& at) const;
  double apd90_ms(const Index& at) const {
    return solver_.medium().is_tissue(at) ? shapes_[folding_.node(at)].shape.apd90() : no_value;
  }

  void exchange(Archive& archive);

 private:
  struct NodeShape {
    double rest = 0;
    Upstroke upstroke;
    ActionPotential shape;
  };

  void observe(std::size_t begin, std::size_t end);

  Solver& solver_;
  const Folding& folding_;
  double level_;
  std::vector<double> activation_;
  std::vector<NodeShape> shapes_;
};

}  // namespace fibrowave
