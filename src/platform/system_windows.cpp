// The system on Windows.
#include "platform/system.hpp"

#ifdef FIBROWAVE_WINDOWS
#include <fcntl.h>
#include <io.h>

#include "numerics/elementary.hpp"

// Declared here because the macros of <windows.h> would reach every file of a unity build.
struct _OVERLAPPED;  // NOLINT(bugprone-reserved-identifier)
extern "C" {
__declspec(dllimport) wchar_t* __stdcall GetCommandLineW();
__declspec(dllimport) wchar_t** __stdcall CommandLineToArgvW(const wchar_t*, int*);
__declspec(dllimport) unsigned long __stdcall GetLastError();
__declspec(dllimport) int __stdcall LockFileEx(void*, unsigned long, unsigned long, unsigned long,
                                               unsigned long, _OVERLAPPED*);
}

namespace fibrowave {

void system_start(std::vector<std::string>& arguments) {
  _setmode(_fileno(stdout), _O_BINARY);
  int count = 0;
  wchar_t** const wide = CommandLineToArgvW(GetCommandLineW(), &count);
  if (!wide) return;
  arguments.clear();
  for (int i = 1; i < count; ++i)
    arguments.push_back(plain_string(std::filesystem::path(wide[i]).u8string()));
}

std::FILE* system_open(const std::string& path, const char* mode) {
  return _wfopen(native_path(path).c_str(), native_path(mode).c_str());
}

bool system_sync(std::FILE* file) { return _commit(_fileno(file)) == 0; }

bool system_truncate(std::FILE* file, const std::string& /*path*/, std::uint64_t length) {
  return _chsize_s(_fileno(file), static_cast<long long>(length)) == 0;
}

bool system_lock(std::FILE* file, File::Lock kind) {
  // An OVERLAPPED that points far past the end, since locked bytes cannot be read or written.
  struct {
    void* status[2];
    unsigned long offset, offset_high;
    void* event;
  } place = {{}, 0, 1, nullptr};
  const unsigned long fail_at_once = 1, exclusive = 2, lock_violation = 33;
  const unsigned long flags =
      (kind == File::Lock::wait ? 0 : fail_at_once) | (kind == File::Lock::shared ? 0 : exclusive);
  return LockFileEx(reinterpret_cast<void*>(_get_osfhandle(_fileno(file))), flags, 0, 1, 0,
                    reinterpret_cast<_OVERLAPPED*>(&place)) != 0 ||
         GetLastError() != lock_violation;
}

double system_memory() { return infinity; }
double system_cpu_quota() { return infinity; }

bool system_stderr_is_terminal() { return _isatty(_fileno(stderr)) != 0; }

}  // namespace fibrowave
#endif
