#include "platform/files.hpp"

#include <algorithm>
#include <cerrno>
#include <cstring>
#include <filesystem>

#include "fibrowave/error.hpp"
#include "formats/number.hpp"

// Standard C++ can neither flush a file to the disk nor lock it.
#if defined(_WIN32)
#include <io.h>
// Declared here because the macros of <windows.h> would reach every file of a unity build.
struct _OVERLAPPED;  // NOLINT(bugprone-reserved-identifier)
extern "C" __declspec(dllimport) int __stdcall LockFileEx(void*, unsigned long, unsigned long,
                                                          unsigned long, unsigned long,
                                                          _OVERLAPPED*);
#elif __has_include(<sys/file.h>)
#include <sys/file.h>
#include <unistd.h>
#endif

namespace fibrowave {
namespace {

std::filesystem::path native_path(const std::string& path) { return std::filesystem::u8path(path); }

#if defined(_WIN32)
std::FILE* system_open(const std::string& path, const char* mode) {
  return _wfopen(native_path(path).c_str(), native_path(mode).c_str());
}
bool system_sync(std::FILE* file) { return _commit(_fileno(file)) == 0; }
bool system_lock(std::FILE* file, File::Lock kind) {
  // An OVERLAPPED that points far past the end, since locked bytes cannot be read or written.
  struct {
    void* status[2];
    unsigned long offset, offset_high;
    void* event;
  } place = {{}, 0, 1, nullptr};
  const unsigned long flags =
      (kind == File::Lock::wait ? 0 : 1) | (kind == File::Lock::shared ? 0 : 2);
  return LockFileEx(reinterpret_cast<void*>(_get_osfhandle(_fileno(file))), flags, 0, 1, 0,
                    reinterpret_cast<_OVERLAPPED*>(&place)) != 0 ||
         kind == File::Lock::wait;
}
#else
std::FILE* system_open(const std::string& path, const char* mode) {
  return std::fopen(path.c_str(), mode);
}
#if defined(LOCK_EX)
bool system_sync(std::FILE* file) { return fsync(fileno(file)) == 0 || errno == EINVAL; }
bool system_lock(std::FILE* file, File::Lock kind) {
  const int flags =
      (kind == File::Lock::shared ? LOCK_SH : LOCK_EX) | (kind == File::Lock::wait ? 0 : LOCK_NB);
  while (flock(fileno(file), flags) != 0)
    if (errno != EINTR) return errno != EWOULDBLOCK;
  return true;
}
#else
bool system_sync(std::FILE*) { return true; }
bool system_lock(std::FILE*, File::Lock) { return true; }
#endif
#endif

#if defined(_WIN32)
constexpr const char* path_separators = "/\\";
#else
constexpr const char* path_separators = "/";
#endif

void check_system(const std::error_code& error, const std::string& action) {
  if (error) throw RunError("cannot " + action + ": " + error.message());
}

}  // namespace

std::string read_file(const std::string& path, std::uint64_t limit) {
  if (is_folder(path)) throw InputError("cannot read " + path + ": it is a folder, not a file");
  const auto check_size = [&](std::uint64_t size, const char* qualifier) {
    if (size > limit)
      throw InputError(path + " holds " + qualifier + format_bytes(size) + "; the limit is " +
                       format_bytes(limit));
  };
  std::error_code no_size;  // as for a pipe
  const std::uint64_t size = std::filesystem::file_size(native_path(path), no_size);
  if (!no_size) check_size(size, "");
  try {
    File file(path, "rb");
    std::string bytes;
    bytes.reserve(no_size ? 0 : size);
    for (std::string piece; !(piece = file.read(1 << 16)).empty(); bytes += piece)
      check_size(bytes.size() + piece.size(), "at least ");
    return bytes;
  } catch (const RunError& error) {
    throw InputError(error.what());
  }
}

bool path_exists(const std::string& path) {
  std::error_code ignored;
  return std::filesystem::exists(std::filesystem::symlink_status(native_path(path), ignored));
}

bool is_folder(const std::string& path) {
  std::error_code ignored;
  return std::filesystem::is_directory(native_path(path), ignored);
}

std::string join_path(const std::string& folder, const std::string& name) {
  if (folder.empty() || native_path(name).has_root_path()) return name;
  return folder + (file_name(folder).empty() ? "" : "/") + name;
}

std::string parent_path(const std::string& path) {
  const std::size_t last = path.find_last_of(path_separators);
  return last == std::string::npos ? "" : path.substr(0, std::max<std::size_t>(last, 1));
}

std::string file_name(const std::string& path) {
  return path.substr(path.find_last_of(path_separators) + 1);
}

std::string absolute_path(const std::string& path) {
  return std::filesystem::absolute(native_path(path.empty() ? "." : path)).generic_u8string();
}

std::vector<std::string> list_folder(const std::string& folder) {
  std::vector<std::string> names;
  std::error_code error;
  for (std::filesystem::directory_iterator entry(native_path(folder), error), end;
       !error && entry != end; entry.increment(error)) {
    const std::string name = entry->path().filename().u8string();
    if (name[0] != '.') names.push_back(name);
  }
  if (error) throw InputError("cannot list " + folder + ": " + error.message());
  std::sort(names.begin(), names.end());
  return names;
}

std::vector<std::string> list_files(const std::string& folder) {
  std::vector<std::string> names;
  for (const std::string& name : list_folder(folder)) {
    const std::string path = join_path(folder, name);
    if (!is_folder(path))
      names.push_back(name);
    else if (!std::filesystem::is_symlink(native_path(path)))  // a link could lead in a circle
      for (const std::string& inner : list_files(path)) names.push_back(name + "/" + inner);
  }
  return names;
}

void make_folders(const std::string& path) {
  std::error_code error;
  std::filesystem::create_directories(native_path(path), error);
  if (!is_folder(path)) check_system(error, "create the folder " + path);
}

void rename_file(const std::string& from, const std::string& to) {
  std::error_code error;
  std::filesystem::rename(native_path(from), native_path(to), error);
  check_system(error, "rename " + from + " to " + to);
}

bool remove_path(const std::string& path) {
  std::error_code ignored;
  return std::filesystem::remove(native_path(path), ignored);
}

File::File(const std::string& path, const char* mode)
    : path_(path), stream_(system_open(path, mode), [](std::FILE* f) { return std::fclose(f); }) {
  check(stream_ != nullptr, std::strcmp(mode, "rb") == 0 ? "read" : "write");
}

void File::check(bool done, const char* action) const {
  if (done) return;
  const std::error_code cause(errno != 0 ? errno : EIO, std::generic_category());
  check_system(cause, action + (" " + path_));
}

std::string File::read(std::size_t count) {
  std::string bytes(count, '\0');
  bytes.resize(std::fread(bytes.data(), 1, count, stream_.get()));
  check(!std::ferror(stream_.get()), "read");
  return bytes;
}

void File::write(std::string_view bytes) {
  check(bytes.empty() || std::fwrite(bytes.data(), bytes.size(), 1, stream_.get()) == 1, "write");
}

void File::sync() {
  std::FILE* const stream = stream_.get();
  check(std::fflush(stream) == 0 && !std::ferror(stream) && system_sync(stream), "write");
}

void File::truncate(std::uint64_t length) {
  check(std::fseek(stream_.get(), 0, SEEK_SET) == 0, "write");  // also empties the buffer
  std::error_code error;
  std::filesystem::resize_file(native_path(path_), length, error);
  check_system(error, "write " + path_);
  check(std::fseek(stream_.get(), 0, SEEK_END) == 0, "write");
}

void File::close() { check(std::fclose(stream_.release()) == 0, "write"); }

bool File::lock(Lock kind) { return system_lock(stream_.get(), kind); }

}  // namespace fibrowave
