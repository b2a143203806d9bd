// The finished simulations of a study, from which it resumes and its shards are merged.
//
// Each process appends to finished/I-of-N.txt a line per simulation: the case, the varied value,
// the summary and a checksum. The checksum also covers the study's settings and the program's
// version, so a line that is cut short, damaged or from another study is ignored.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "formats/table.hpp"
#include "run/output_folder.hpp"

namespace fibrowave {

/// Shard I of N has every Nth case, from the Ith on.
struct Shard {
  std::size_t number = 1, count = 1;

  bool has(std::size_t index) const { return index % count + 1 == number; }
  std::string text() const;
};

/// From "I/N"; anything else is an InputError.
Shard parse_shard(const std::string& text);

class Journal {
 public:
  /// Rows of summary.csv by the value of the varied key, which is 0 in a sweep.
  using Trials = std::map<double, TableRow>;

  Journal(const std::string& identity, std::size_t cases);

  /// Takes in what every process has left in the folder.
  void read(const std::string& folder);
  /// The N of the finest split that was read; 0 if there was no journal.
  std::size_t shards() const { return shards_; }
  const Trials& trials(std::size_t index) const { return trials_[index]; }

  void open(const OutputFolder& folder, const Shard& shard);
  /// Outlasts a kill at once. Only one thread at a time may add, and none may read that case.
  const TableRow& add(std::size_t index, double value, const TableRow& summary);

 private:
  std::string checksum(std::string_view line) const;

  Sha256 salt_;
  std::vector<Trials> trials_;
  std::size_t shards_ = 0;
  std::string path_;
  double synced_at_ = 0;
};

}  // namespace fibrowave
