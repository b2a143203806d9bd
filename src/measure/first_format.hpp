// Reads the observers' part of a checkpoint that release 1.0.0 wrote.
//
// That release followed waves along one row of nodes, and kept each node's first activation. So the
// whole past is known if one beat has begun, or if the wave is a plane one along x. Any other beat
// is marked as untraced, and what depends on its way becomes NaN.
#pragma once

#include "measure/beats.hpp"
#include "measure/maps.hpp"

namespace fibrowave {

class FirstFormat {
 public:
  /// The solver has been restored already. `maps` may be null.
  FirstFormat(const Solver& solver, WaveTracker& waves, BeatTracker& beats, NodeMaps* maps)
      : solver_(solver), waves_(waves), beats_(beats), maps_(maps) {}

  void read(Archive& archive);

 private:
  /// A beat's way along the old midline.
  struct RowWay {
    std::size_t reached = 0;
    double passed[2] = {0, 0}, weight[2] = {0, 0};  // weighted sums of times at the two marks
  };

  void read_upstroke(Archive& archive, Upstroke& upstroke) const;
  void read_shape(Archive& archive, ActionPotential& shape) const;
  void read_maps(Archive& archive);
  void mark_nodes(const std::vector<Wave>& owners);
  void trace(Wave wave, const RowWay& way, const Index& end);
  void judge_firing(Wave wave, const RowWay& way);

  const Solver& solver_;
  WaveTracker& waves_;
  BeatTracker& beats_;
  NodeMaps* maps_;
};

}  // namespace fibrowave
