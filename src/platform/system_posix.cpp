// The system on Linux, macOS and other kinds of Unix.
#include "platform/system.hpp"

#ifdef FIBROWAVE_POSIX
#include <sys/file.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <csignal>

#include "numerics/elementary.hpp"
#include "platform/linux_limits.hpp"

namespace fibrowave {

void system_start(std::vector<std::string>& /*arguments*/) { std::signal(SIGXFSZ, SIG_IGN); }

std::FILE* system_open(const std::string& path, const char* mode) {
  return std::fopen(path.c_str(), mode);
}

bool system_sync(std::FILE* file) { return fsync(fileno(file)) == 0 || errno == EINVAL; }

bool system_truncate(std::FILE* file, const std::string& /*path*/, std::uint64_t length) {
  return ftruncate(fileno(file), static_cast<off_t>(length)) == 0;
}

bool system_lock(std::FILE* file, File::Lock kind) {
  const int flags =
      (kind == File::Lock::shared ? LOCK_SH : LOCK_EX) | (kind == File::Lock::wait ? 0 : LOCK_NB);
  while (flock(fileno(file), flags) != 0)
    if (errno != EINTR) return errno != EWOULDBLOCK;
  return true;
}

double system_memory() {
  const auto left = [](auto resource, const char* used) {  // of what `ulimit` allows
    rlimit limit{};
    const bool set = getrlimit(resource, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY;
    return set ? std::max(0.0, limit.rlim_cur - linux_memory_used(used)) : infinity;
  };
  return std::min({linux_memory_limit(), left(RLIMIT_AS, "VmSize:"), left(RLIMIT_DATA, "VmData:")});
}

double system_cpu_quota() { return linux_cpu_quota(); }

bool system_stderr_is_terminal() { return isatty(STDERR_FILENO) != 0; }

}  // namespace fibrowave
#endif
