// Files and folders. Paths are UTF-8 on every platform.
#pragma once

#include <cstdint>
#include <cstdio>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

namespace fibrowave {

constexpr std::uint64_t max_input_bytes = 1'000'000'000;

/// A file that is missing, unreadable or over the limit is an InputError with path and cause.
std::string read_file(const std::string& path, std::uint64_t limit = max_input_bytes);

bool path_exists(const std::string& path);
bool is_folder(const std::string& path);
/// `name` as seen from `folder`; an absolute name stays as it is.
std::string join_path(const std::string& folder, const std::string& name);
/// "a/b" for "a/b/c.ini", and "" for "c.ini".
std::string parent_path(const std::string& path);
std::string file_name(const std::string& path);
std::string absolute_path(const std::string& path);

/// The names of what is directly in a folder, sorted. Hidden names (.name) are left out.
std::vector<std::string> list_folder(const std::string& folder);
/// The same for the files at every depth, as "sub/name".
std::vector<std::string> list_files(const std::string& folder);

// The rest is what OutputFolder is made of; commands write through that. Failures are RunErrors.

void make_folders(const std::string& path);
/// Makes one folder in one step, and returns false if it is there. Of several processes that try at
/// once only one gets true, on a network file system too.
bool create_folder(const std::string& path);
/// Replaces `to` in one step.
void rename_file(const std::string& from, const std::string& to);
/// Removes a file or an empty folder, and returns whether it did.
bool remove_path(const std::string& path);

class File {
 public:
  /// `mode` is that of fopen.
  File(const std::string& path, const char* mode);
  /// Up to `count` bytes; none at the end of the file.
  std::string read(std::size_t count);
  void write(std::string_view bytes);
  /// Returns once all that was written is on the disk.
  void sync();
  /// Both also empty the buffer, so that reading can follow writing.
  void seek_start();
  void seek_end();
  /// Cuts the file to `length` and moves to its end.
  void truncate(std::uint64_t length);
  /// Unlike the destructor, reports a failure.
  void close();

  enum class Lock { wait, exclusive, shared };
  /// Locks the file until it is closed or the process ends. Returns false if another holds it;
  /// `wait` waits for it instead. On a file system without locks it always succeeds.
  bool lock(Lock kind);

 private:
  void check(bool done, const char* action) const;

  std::string path_;
  std::unique_ptr<std::FILE, int (*)(std::FILE*)> stream_;
};

}  // namespace fibrowave
