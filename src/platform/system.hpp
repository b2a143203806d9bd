// What standard C++ cannot do. Of system_posix.cpp, system_windows.cpp and system_standard.cpp, one
// defines these functions; a port to another system copies the last and fills in what it can.
#pragma once

#include <cstdio>
#include <filesystem>
#include <string>
#include <vector>

#include "platform/files.hpp"

#if defined(FIBROWAVE_STANDARD_ONLY)
#elif defined(_WIN32)
#define FIBROWAVE_WINDOWS
#elif __has_include(<unistd.h>) && __has_include(<sys/file.h>) && __has_include(<sys/resource.h>)
#define FIBROWAVE_POSIX
#else
#define FIBROWAVE_STANDARD_ONLY
#endif

namespace fibrowave {

/// Prepares the process. It may replace the arguments of `main` with their UTF-8 form.
void system_start(std::vector<std::string>& arguments);

std::FILE* system_open(const std::string& path, const char* mode);
/// Waits until what the file has been given is on the disk.
bool system_sync(std::FILE* file);
/// Through the open file itself, since on SMB a lock shuts out every other way to it.
bool system_truncate(std::FILE* file, const std::string& path, std::uint64_t length);
/// False only if another holds the lock, and so true where there are no locks.
bool system_lock(std::FILE* file, File::Lock kind);

/// Bytes that the process could still get, and cores that it may keep busy; infinite if unknown.
double system_memory();
double system_cpu_quota();

bool system_stderr_is_terminal();

// C++20 gave UTF-8 a character type of its own.
inline std::filesystem::path native_path(const std::string& path) {
#ifdef __cpp_lib_char8_t
  return std::u8string(path.begin(), path.end());
#else
  return std::filesystem::u8path(path);
#endif
}
template <class Utf8>
std::string plain_string(const Utf8& text) {
  return {text.begin(), text.end()};
}

}  // namespace fibrowave
