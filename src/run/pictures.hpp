// The pictures of a run.
#pragma once

#include "measure/experiment.hpp"
#include "plot/plot.hpp"

namespace fibrowave {

/// The potential at some nodes over time, in fixed memory: whenever the frames are used up, every
/// other one is dropped and the interval doubles.
class Film {
 public:
  /// `most_frames` is even.
  Film(const Solver& solver, std::vector<Index> nodes, std::size_t most_frames,
       std::int64_t interval_steps);

  void observe();
  const std::vector<Index>& nodes() const { return nodes_; }
  std::size_t frames() const { return frames_; }
  double time_ms(std::size_t frame) const;
  /// A value for each node; NaN in a hole.
  const double* frame(std::size_t k) const { return values_.data() + k * nodes_.size(); }
  /// Hands over all frames without a copy, which ends the film.
  std::vector<double> take_values();
  void exchange(Archive& archive);

 private:
  const Solver& solver_;
  std::vector<Index> nodes_;
  std::size_t most_frames_, frames_ = 0;
  std::int64_t interval_;
  std::vector<double> values_;
};

/// Keeps what the pictures of the moving wave need.
class WavePictures {
 public:
  explicit WavePictures(const Solver& solver);

  /// Call at t = 0, and after each later step.
  void observe();
  void exchange(Archive& archive);

  /// The potential along the midline over time, and at three of its points. Call once, at the end.
  Plot take_spacetime();
  /// The middle plane at even intervals. Needs a sheet or a slab.
  Plot snapshots() const;

 private:
  const Solver& solver_;
  Film midline_, points_, plane_;
};

/// Whether the tissue extends along both x and y.
inline bool has_plane(const Grid& grid) { return grid.n[0] > 1 && grid.n[1] > 1; }

/// Fibroblasts, conductivity, activation and APD on the middle plane, where they apply.
Plot maps_plot(const Experiment& experiment, bool with_apd);

}  // namespace fibrowave
