// The finished runs of a study, from which it resumes and its shards are merged.
//
// Each process appends a line per run to its own file, finished/I-of-N.txt. A run is known by its
// name, a hash of its settings, so it is found again when the study's lists have changed. The line
// ends with a checksum that also covers the program's version, so one that is cut short, damaged or
// from another version is ignored.
#pragma once

#include <functional>
#include <map>
#include <string>
#include <vector>

#include "formats/table.hpp"
#include "run/output_folder.hpp"
#include "study/workers.hpp"

namespace fibrowave {

constexpr const char* journal_folder = "finished";

/// Shard I of N has every Nth task, from the Ith on.
struct Shard {
  std::size_t number = 1, count = 1;

  bool has(std::size_t task) const { return task % count + 1 == number; }
  std::string text() const;
};

/// From "I/N"; anything else is an InputError.
Shard parse_shard(const std::string& text);

/// What one run has shown.
struct RunResult {
  TableRow values;        ///< The row of summary.csv, then any activation times of probes.
  std::string note = {};  ///< Why values are missing or may mislead, or why the run failed.
  bool failed = false;

  const char* status() const { return failed ? "failed" : "done"; }
  std::string shown_note() const { return note.empty() ? "none" : note; }
};

/// Calls `take` with the cells of each line in the folder's journals whose checksum is that of
/// `salt` and the line. Returns the N of the finest split into shards, or 0 if there is no journal.
std::size_t for_each_journal_line(const std::string& folder, const std::string& salt,
                                  const std::function<void(const std::vector<std::string>&)>& take);

/// `find` and `add` may be called from any thread.
class Journal {
 public:
  /// Takes in what every process has left in the folder. A failure that is left out is tried again.
  void read(const std::string& folder, bool with_failures);
  /// Takes in a run that was stored in an earlier format. `open` stores it in the present one.
  void adopt(const std::string& name, const RunResult& result);
  /// The N of the finest split that was read; 0 if there was no journal.
  std::size_t shards() const { return shards_; }
  const RunResult* find(const std::string& name) const;

  void open(const OutputFolder& folder, const Shard& shard);
  /// Outlasts a kill at once. The case and the value of the varied key are there for people.
  const RunResult& add(std::size_t index, double value, const std::string& name,
                       const RunResult& result);

 private:
  void append(const std::string& lines);

  mutable WorkerMutex mutex_;
  std::map<std::string, RunResult> runs_;
  std::string adopted_lines_, path_;
  std::size_t shards_ = 0;
  double synced_at_ = 0;
};

}  // namespace fibrowave
