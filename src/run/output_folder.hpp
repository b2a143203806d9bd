// The folder through which every command writes its results. A file is NAME.part until all of it is
// on the disk, and SHA256SUMS comes last. Files that fibrowave did not write are never lost.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "formats/sha256.hpp"
#include "platform/files.hpp"

namespace fibrowave {

/// How much of a streamed file was written; a checkpoint keeps it.
struct StreamPosition {
  std::uint64_t length = 0;
  std::string hash;
};

/// A file written piece by piece. Unless finished, it stays behind as NAME.part.
class OutputStream {
 public:
  void append(std::string_view bytes);
  /// Flushes to the disk first, so that the position outlasts a crash.
  StreamPosition position();
  void finish();

 private:
  friend class OutputFolder;
  OutputStream(std::string folder, bool shared, std::string name, const char* mode);

  std::string folder_;
  bool shared_;
  std::string name_;
  File file_;
  Sha256 hash_;
};

struct OutputOptions {
  bool overwrite = false;   ///< Clear earlier results. Shared ones with the same identity are kept.
  bool shared = false;      ///< Admit other processes with the same identity, such as shards.
  std::string spared = {};  ///< If not empty, names that start with this outlast `overwrite`.
};

/// Names may hold sub-folders, as in "fields/0001.vti". Several threads may use one OutputFolder.
/// A failure to write is a RunError.
class OutputFolder {
 public:
  /// Creates the folder and writes `identity`, such as the resolved settings, to `identity_name`.
  /// It is an InputError if the folder cannot be written, if another process is using it, or if,
  /// without `overwrite`, it is neither empty nor of the same identity.
  OutputFolder(std::string folder, const std::string& identity_name, const std::string& identity,
               const OutputOptions& options = {});
  OutputFolder(const OutputFolder&) = delete;
  OutputFolder& operator=(const OutputFolder&) = delete;
  ~OutputFolder();

  const std::string& path() const { return folder_; }
  std::string path(const std::string& name) const { return join_path(folder_, name); }

  void write(const std::string& name, std::string_view bytes) const;
  /// For what may differ between runs, such as run.txt or a checkpoint: not in SHA256SUMS.
  void write_unhashed(const std::string& name, std::string_view bytes) const;
  /// A file that an earlier write left here, unless it is missing or no longer has its hash.
  std::optional<std::string> read(const std::string& name) const;
  /// Removes a file, if fibrowave wrote it.
  void remove(const std::string& name) const;

  OutputStream stream(const std::string& name) const;
  /// Continues a stream, finished or not, from `position`. It is an InputError if the bytes before
  /// that are missing or have changed.
  OutputStream resume(const std::string& name, const StreamPosition& position) const;

  /// Writes SHA256SUMS. It also lists what earlier or other processes of this identity wrote.
  void finish() const;

 private:
  void open(const std::string& identity_name, const std::string& identity,
            const OutputOptions& options);
  bool take_presence(File::Lock kind);

  std::string folder_;
  bool shared_;
  std::optional<File> presence_;  ///< Locked for as long as this process uses the folder.
};

}  // namespace fibrowave
