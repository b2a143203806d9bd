// The hidden file in which an output folder notes which results it holds, and which of its files
// fibrowave wrote. A name is noted before its file is made, so a kill leaves no file unaccounted
// for.
//
//     fibrowave HASH      the identity of the results
//     HASH NAME           a line per file; the last line for a name counts
#pragma once

#include <map>
#include <mutex>
#include <optional>
#include <string>

#include "platform/files.hpp"
#include "run/turn.hpp"

namespace fibrowave {

/// While one of these exists, no other thread or process changes the folder.
class OutputRecord {
 public:
  struct Contents {
    std::string identity;
    std::map<std::string, std::string> hashes;  ///< By file name.
  };
  static constexpr const char* name = ".fibrowave";
  /// In place of a hash: the file is unfinished, or is to be left out of SHA256SUMS.
  static constexpr const char* no_hash = "-";

  /// Processes that share a folder do not rely on file locks, and also take turns.
  OutputRecord(const std::string& folder, bool shared);
  Contents read() const;
  /// Empty if fibrowave did not write the file.
  std::string hash_of(const std::string& file) const;
  void add(const std::string& file, const std::string& hash) const;
  void replace(const Contents& contents) const;

 private:
  std::string text() const;

  std::lock_guard<std::mutex> among_threads_;
  std::optional<Turn> turn_;
  /// Locked. On SMB a locked file cannot be read or written through another descriptor.
  mutable std::optional<File> file_;
};

/// Whether `name` is a relative path, written with '/', that cannot lead out of its folder.
bool is_output_name(const std::string& name);

}  // namespace fibrowave
