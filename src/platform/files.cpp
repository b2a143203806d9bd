#include "platform/files.hpp"

#include <algorithm>
#include <cerrno>
#include <cstring>
#include <filesystem>

#include "fibrowave/error.hpp"
#include "numerics/brief.hpp"
#include "platform/process.hpp"
#include "platform/system.hpp"

namespace fibrowave {
namespace {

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
  if (!no_size) {
    check_size(size, "");
    require_memory(static_cast<double>(size), "reading " + path);
  }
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
  return plain_string(
      std::filesystem::absolute(native_path(path.empty() ? "." : path)).generic_u8string());
}

std::vector<std::string> list_folder(const std::string& folder) {
  std::vector<std::string> names;
  std::error_code error;
  for (std::filesystem::directory_iterator entry(native_path(folder), error), end;
       !error && entry != end; entry.increment(error)) {
    const std::string name = plain_string(entry->path().filename().u8string());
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

bool create_folder(const std::string& path) {
  std::error_code error;
  const bool made = std::filesystem::create_directory(native_path(path), error);
  // "File exists" is also the answer when the folder's maker has just removed it again.
  if (error != std::errc::file_exists) check_system(error, "create the folder " + path);
  return made;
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

void File::seek_start() { check(std::fseek(stream_.get(), 0, SEEK_SET) == 0, "write"); }
void File::seek_end() { check(std::fseek(stream_.get(), 0, SEEK_END) == 0, "write"); }

void File::truncate(std::uint64_t length) {
  seek_start();
  check(system_truncate(stream_.get(), path_, length), "write");
  seek_end();
}

void File::close() { check(std::fclose(stream_.release()) == 0, "write"); }

bool File::lock(Lock kind) { return system_lock(stream_.get(), kind); }

}  // namespace fibrowave
