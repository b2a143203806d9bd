#include "platform/process.hpp"

#include <algorithm>
#include <atomic>
#include <chrono>
#include <csignal>
#include <cstdio>
#include <ctime>

#include "fibrowave/error.hpp"
#include "formats/number.hpp"
#include "numerics/elementary.hpp"

#ifdef _WIN32
#include <fcntl.h>
#include <io.h>
#include <filesystem>
// Declared here because the macros of <windows.h> would reach every file of a unity build.
extern "C" __declspec(dllimport) wchar_t* __stdcall GetCommandLineW();
extern "C" __declspec(dllimport) wchar_t** __stdcall CommandLineToArgvW(const wchar_t*, int*);
#else
#include <sys/resource.h>
#include <unistd.h>
#endif

namespace fibrowave {
namespace {

std::atomic<bool> interrupt_flag{false};
std::atomic<unsigned> first_interrupt_second{0};

// `timeout` and some schedulers send their signal twice in a row, which must count as one.
extern "C" void note_interrupt(int number) {
  const auto second = static_cast<unsigned>(std::time(nullptr));
  if (!interrupt_flag) first_interrupt_second = second;
  const bool insists = interrupt_flag.exchange(true) && second - first_interrupt_second >= 2;
  std::signal(number, insists ? SIG_DFL : note_interrupt);
  if (insists) std::raise(number);
}

/// Reads `value` from the first line of a system file that fits `format`, if there is one.
template <class Value>
void scan_system_file(const std::string& path, const char* format, Value* value) {
  if (std::FILE* file = std::fopen(path.c_str(), "r")) {
    char line[256];
    while (std::fgets(line, sizeof line, file) && std::sscanf(line, format, value) != 1) {
    }
    std::fclose(file);
  }
}

double system_number(const std::string& path, const char* format) {
  double number = infinity;
  scan_system_file(path, format, &number);
  return number;
}

/// The tightest limit on this process's control group or one above it, as a scheduler sets them.
double control_group_limit() {
  char group[256] = "";
  scan_system_file("/proc/self/cgroup", "0::%255s", group);
  double least = system_number("/sys/fs/cgroup/memory/memory.limit_in_bytes", "%lf");
  for (std::string path = group;; path.erase(path.rfind('/'))) {
    least = std::min(least, system_number("/sys/fs/cgroup" + path + "/memory.max", "%lf"));
    if (path.find('/') == std::string::npos) return least;
  }
}

std::string duration_text(double seconds) {
  return seconds < 100    ? format_fixed(seconds, 0) + " s"
         : seconds < 6000 ? format_fixed(seconds / 60, 0) + " min"
                          : format_fixed(seconds / 3600, 1) + " h";
}

}  // namespace

std::vector<std::string> start_process(int argc, char** argv) {
#ifdef SIGXFSZ
  std::signal(SIGXFSZ, SIG_IGN);
#endif
#ifdef _WIN32
  _setmode(_fileno(stdout), _O_BINARY);
  if (wchar_t** wide = CommandLineToArgvW(GetCommandLineW(), &argc)) {
    std::vector<std::string> words;
    for (int i = 1; i < argc; ++i) words.push_back(std::filesystem::path(wide[i]).u8string());
    return words;
  }
#endif
  return {argv + std::min(argc, 1), argv + argc};
}

double available_memory() {
  static const double bytes = [] {
    double least =
        std::min(1024 * system_number("/proc/meminfo", "MemAvailable: %lf"), control_group_limit());
#ifndef _WIN32
    if (rlimit limit{}; getrlimit(RLIMIT_AS, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY)
      least = std::min(least, static_cast<double>(limit.rlim_cur));
#endif
    return least;
  }();
  return bytes;
}

void require_memory(double bytes, const std::string& what) {
  if (bytes > available_memory())
    throw InputError(what + " needs " + format_bytes(bytes) + " of memory, and " +
                     format_bytes(available_memory()) + " is available");
}

void catch_interrupts() {
  std::signal(SIGINT, note_interrupt);
  std::signal(SIGTERM, note_interrupt);
}

bool interrupted() { return interrupt_flag; }

double seconds_now() {
  return std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch()).count();
}

std::string version_text() { return "fibrowave 1.0.0"; }

std::string build_text(std::size_t threads, const char* isa, double seconds) {
#if defined(__clang__)
  const std::string compiler = __VERSION__;
#elif defined(__GNUC__)
  const std::string compiler = "GCC " __VERSION__;
#else
  const std::string compiler = "unknown";
#endif
  return "version: " + version_text() + "\ncompiler: " + compiler + "\ninstruction set: " + isa +
         "\nthreads: " + format_number(threads) + "\nseconds: " + format_fixed(seconds, 2) + "\n";
}

Progress::~Progress() {
  if (on_line_) std::fprintf(stderr, "\r%78s\r", "");
}

void Progress::report(double fraction, const std::string& detail) {
  if (!due()) return;
  const double elapsed = seconds_now() - start_;
  on_line_ = isatty(2) != 0;
  next_ = start_ + elapsed + (on_line_ ? 0.5 : limited(elapsed / 2, 5, 300));
  fraction = limited(fraction, 0, 1);
  std::string line = label_ + ": " + format_fixed(100 * fraction, 0) + "%, " + detail;
  if (fraction > 0)
    line += ", about " + duration_text(elapsed * (1 - fraction) / fraction) + " left";
  std::fprintf(stderr, on_line_ ? "\r%-78s" : "%s\n", line.c_str());
}

}  // namespace fibrowave
