// The files that a run writes as it goes: traces, midline profiles and VTK frames.
#pragma once

#include <optional>

#include "run/output_folder.hpp"
#include "settings/settings.hpp"
#include "tuned/solver.hpp"

namespace fibrowave {

/// The points of output.probes_mm.
std::vector<Point> probes_of(const Settings& settings, const Grid& grid);

class Recorder {
 public:
  /// Checks the output settings for a run of about `expected_ms`, and writes nothing yet.
  Recorder(const Settings& settings, const Solver& solver, double expected_ms);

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

  void write_traces();
  void write_midline();
  void write_frame();

  const Solver& solver_;
  const OutputFolder* folder_ = nullptr;
  std::vector<Point> probes_;
  std::vector<std::size_t> variables_;
  std::vector<std::string> names_;
  double interval_ms_, end_ms_;
  std::int64_t midline_steps_, frame_steps_;  // 0 for none

  Stream traces_{"traces.csv"}, midline_{"midline.csv"};
  std::int64_t rows_ = 0, frames_ = 0;
  std::vector<double> before_, now_;  // the probes at both ends of the last step
};

}  // namespace fibrowave
