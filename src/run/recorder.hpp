// The files that a run writes as it goes: traces, midline profiles and VTK frames.
#pragma once

#include <optional>

#include "measure/sampler.hpp"
#include "run/output_folder.hpp"
#include "settings/output_settings.hpp"

namespace fibrowave {

class Recorder {
 public:
  /// Checks that the outputs are of a sensible size, and writes nothing yet.
  Recorder(const Outputs& outputs, const Experiment& experiment, double end_ms);

  /// Starts the files, or continues them if `exchange` has restored a checkpoint.
  void open(const OutputFolder& folder);
  /// Call at t = 0, and after each later step.
  void observe();
  void finish();

  const std::vector<Point>& probes() const { return probes_; }
  void exchange(Archive& archive);

 private:
  struct Stream {
    const char* name;
    std::optional<OutputStream> file = {};
    StreamPosition saved = {};
  };

  void write_midline();
  void write_frame();

  const Solver& solver_;
  const OutputFolder* folder_ = nullptr;
  std::vector<Point> probes_;
  Sampler sampler_;
  std::int64_t midline_steps_, frame_steps_;  // 0 for none
  Stream traces_{"traces.csv"}, midline_{"midline.csv"};
};

}  // namespace fibrowave
