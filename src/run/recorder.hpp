// The files that a run writes as it goes: traces, midline profiles, electrograms, the movie and
// VTK frames.
#pragma once

#include <optional>

#include "measure/sampler.hpp"
#include "run/movie.hpp"
#include "run/output_folder.hpp"
#include "settings/output_settings.hpp"

namespace fibrowave {

class Recorder {
 public:
  /// Checks that the outputs are of a sensible size, and writes nothing yet. No row lies after
  /// `end_ms`, which may be NaN.
  Recorder(const Outputs& outputs, const Experiment& experiment, double end_ms);

  /// Starts the files, or continues them if `exchange` has restored a checkpoint.
  void open(const OutputFolder& folder);
  /// Call at t = 0, and after each later step.
  void observe();
  void finish();

  void exchange(Archive& archive);

 private:
  struct Stream {
    const char* name;
    std::optional<OutputStream> file = {};
    StreamPosition saved = {};

    void exchange(Archive& archive);
  };

  void check_sizes(double expected_ms) const;
  bool is_due(std::int64_t steps) const { return steps > 0 && solver_.steps() % steps == 0; }
  void write_midline();
  void write_field();
  Plot finish_electrograms();

  const Outputs& outputs_;
  const Solver& solver_;
  Site site_;
  const OutputFolder* folder_ = nullptr;
  Sampler sampler_;
  std::vector<Point> electrode_points_;
  std::optional<Sampler> electrodes_;
  std::optional<Movie> movie_;
  Stream traces_{"traces.csv"}, midline_{"midline.csv"}, electrograms_{"electrograms.csv"},
      frames_{"movie.html"};
};

}  // namespace fibrowave
