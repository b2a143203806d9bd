// The limits that Linux tells of in /proc and /sys/fs/cgroup, where schedulers and containers set
// theirs. A test gives another `root`. Without those files the limits are infinite.
#pragma once

#include <string>

namespace fibrowave {

/// In bytes: what the machine has free or, if that is less, what this process leaves of the
/// tightest limit of a control group that holds it.
double linux_memory_limit(const std::string& root = "");

/// In cores, which may be a fraction: the tightest quota of a control group that holds us.
double linux_cpu_quota(const std::string& root = "");

/// The bytes in a line of /proc/self/status, such as "VmSize:", or 0.
double linux_memory_used(const std::string& label, const std::string& root = "");

}  // namespace fibrowave
