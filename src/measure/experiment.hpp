// A solver with its observers, and the rule that says when it has run for long enough.
#pragma once

#include "measure/beats.hpp"
#include "measure/maps.hpp"
#include "medium/pacing.hpp"

namespace fibrowave {

/// Throws InputError if the protocol does not suit the problem, which has passed check_problem.
void check_protocol(const Problem& problem, const Protocol& protocol);

class Experiment {
 public:
  Experiment(const Problem& problem, const Protocol& protocol, const Machine& machine = {});

  bool finished() const { return finished_; }
  void step();
  Experiment& run() {
    while (!finished_) step();
    return *this;
  }

  const Solver& solver() const { return solver_; }
  Solver& solver() { return solver_; }
  const BeatTracker& beats() const { return beats_; }
  const Site& site() const { return beats_.site(); }
  Summary summary() const { return beats_.summary(); }
  /// Whether the run ended before what it waited for, or in the middle of its last beat.
  bool cut_off() const { return summary().cut_off == 1; }
  /// For a finished run: whole sentences that say why values are missing, or need care.
  std::vector<std::string> notes() const { return beats_.notes(); }
  /// Only if the protocol asks for a map.
  const NodeMaps& maps() const { return *maps_; }

  /// Roughly where the run will end, for reporting progress.
  double expected_end_ms() const;

  void exchange(Archive& archive);

 private:
  void observe();
  void review();
  bool is_still() const;
  bool is_complete(bool resting) const;

  Protocol protocol_;
  Solver solver_;
  WaveTracker waves_;
  BeatTracker beats_;
  std::optional<NodeMaps> maps_;
  std::vector<PulseTrain> trains_;
  std::int64_t last_step_, review_steps_;

  std::vector<double> V_reviewed_;
  std::int64_t reviewed_step_ = 0, still_steps_ = 0;
  bool finished_ = false;
};

}  // namespace fibrowave
