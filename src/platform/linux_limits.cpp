#include "platform/linux_limits.hpp"

#include <algorithm>
#include <cstdlib>
#include <fstream>
#include <vector>

#include "numerics/elementary.hpp"

namespace fibrowave {
namespace {

/// The number after `label` in a file, or after `skip` more words. A missing file, "max" and -1
/// all mean that there is no limit.
double limit_in_file(const std::string& path, const std::string& label = "", int skip = 0) {
  std::ifstream file(path);
  std::string word;
  while (word != label && file >> word) continue;
  for (; skip > 0; --skip) file >> word;
  double number = 0;
  return file >> number && number >= 0 ? number : infinity;
}

/// The folders of this process's control group and of all above it. Each line of /proc/self/cgroup
/// is NUMBER:CONTROLLERS:PATH; version 2 names no controller, and version 1 has a tree for each.
std::vector<std::string> control_groups(const std::string& root, const std::string& controller) {
  const std::string top = root + "/sys/fs/cgroup";
  std::vector<std::string> folders;
  std::ifstream file(root + "/proc/self/cgroup");
  for (std::string line; std::getline(file, line);) {
    const std::size_t first = line.find(':') + 1, second = line.find(':', first);
    if (second == std::string::npos) continue;
    const std::string names = line.substr(first, second - first);
    if (!names.empty() && ("," + names + ",").find("," + controller + ",") == std::string::npos)
      continue;
    // A container sees only the end of its path, so each ending is tried as well.
    for (std::string path = line.substr(second + 1) + "/"; !path.empty();) {
      for (std::size_t end = 0; end != std::string::npos; end = path.find('/', end + 1))
        for (const std::string& tree : {names, names.empty() ? names : controller})
          folders.push_back(top + "/" + tree + path.substr(0, end) + "/");
      if (std::ifstream(folders.back() + "cgroup.procs")) break;
      path.erase(0, path.find('/', 1));
    }
  }
  return folders;
}

}  // namespace

double linux_memory_limit(const std::string& root) {
  double least = infinity;
  for (const std::string& group : control_groups(root, "memory"))
    for (const char* name : {"memory.max", "memory.limit_in_bytes"})
      least = std::min(least, limit_in_file(group + name));
  return limited(least - linux_memory_used("RssAnon:", root), 0,
                 1024 * limit_in_file(root + "/proc/meminfo", "MemAvailable:"));
}

double linux_cpu_quota(const std::string& root) {
  double least = infinity;
  const auto limit = [&](double quota, double period) {
    if (period > 0 && period < infinity) least = std::min(least, quota / period);
  };
  for (const std::string& group : control_groups(root, "cpu")) {
    limit(limit_in_file(group + "cpu.max"), limit_in_file(group + "cpu.max", "", 1));
    limit(limit_in_file(group + "cpu.cfs_quota_us"), limit_in_file(group + "cpu.cfs_period_us"));
  }
  return least;
}

double linux_memory_used(const std::string& label, const std::string& root) {
  const double kilobytes = limit_in_file(root + "/proc/self/status", label);
  return kilobytes < infinity ? 1024 * kilobytes : 0;
}

}  // namespace fibrowave
