// The system as the standard library alone sees it. docs/porting.md says what that gives up.
#include "platform/system.hpp"

#ifdef FIBROWAVE_STANDARD_ONLY
#include "numerics/elementary.hpp"

namespace fibrowave {

void system_start(std::vector<std::string>& /*arguments*/) {}

std::FILE* system_open(const std::string& path, const char* mode) {
  return std::fopen(path.c_str(), mode);
}
bool system_sync(std::FILE* /*file*/) { return true; }
bool system_truncate(std::FILE* /*file*/, const std::string& path, std::uint64_t length) {
  std::error_code error;
  std::filesystem::resize_file(native_path(path), length, error);
  return !error;
}
bool system_lock(std::FILE* /*file*/, File::Lock /*kind*/) { return true; }

double system_memory() { return infinity; }
double system_cpu_quota() { return infinity; }

bool system_stderr_is_terminal() { return false; }

}  // namespace fibrowave
#endif
