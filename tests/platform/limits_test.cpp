// Limits of memory and CPU time, on made-up copies of /proc and /sys, and under a real ulimit.
#include <doctest.h>

#include "numerics/elementary.hpp"
#include "platform/linux_limits.hpp"
#include "support.hpp"

namespace fibrowave {
namespace {

struct MockLinux : ScratchFolder {
  explicit MockLinux(const std::string& groups) {
    write("proc/self/cgroup", groups);
    write("proc/meminfo", "MemTotal: 9000 kB\nMemFree: 10 kB\nMemAvailable:    8000 kB\n");
  }
  void set(const std::string& group, const std::string& file, const std::string& value) const {
    write("sys/fs/cgroup/" + group + "/cgroup.procs", "");
    write("sys/fs/cgroup/" + group + "/" + file, value + "\n");
  }
  double memory() const { return linux_memory_limit(path()); }
  double cores() const { return linux_cpu_quota(path()); }
};

TEST_CASE("limits: none where the system tells of none") {
  const ScratchFolder empty;
  CHECK(linux_memory_limit(empty.path()) == infinity);
  CHECK(linux_cpu_quota(empty.path()) == infinity);
  CHECK(MockLinux("0::/\n").memory() == 8000 * 1024);
}

TEST_CASE("limits: version 1 groups, nested as Slurm makes them") {
  const MockLinux slurm(
      "5:cpuset:/other\n4:memory:/slurm/uid_1/job_7/step_0\n3:cpu,cpuacct:/slurm/job_7\n0::/\n");
  slurm.set("memory/slurm/uid_1/job_7/step_0", "memory.limit_in_bytes", "9223372036854771712");
  slurm.set("memory/slurm/uid_1/job_7", "memory.limit_in_bytes", "3000000");
  slurm.set("memory/slurm", "memory.limit_in_bytes", "5000000");
  slurm.set("memory/slurm/uid_1/job_8", "memory.limit_in_bytes", "1");
  slurm.set("memory/step_0", "memory.limit_in_bytes", "1");
  CHECK(slurm.memory() == 3000000);
  slurm.write("proc/self/status", "VmRSS: 1500 kB\nRssAnon:\t 1000 kB\n");
  CHECK(slurm.memory() == 3000000 - 1024000);
  for (const char* group : {"cpu,cpuacct/slurm", "cpu,cpuacct/slurm/job_7", "cpu/other"}) {
    slurm.set(group, "cpu.cfs_quota_us", contains(group, "other") ? "1000" : "-1");
    slurm.set(group, "cpu.cfs_period_us", "100000");
  }
  CHECK(slurm.cores() == infinity);
  slurm.set("cpu,cpuacct/slurm", "cpu.cfs_quota_us", "250000");
  CHECK(slurm.cores() == 2.5);
}

TEST_CASE("limits: version 2 groups") {
  const MockLinux system("0::/a.slice/job 1\n");
  system.set("a.slice/job 1", "memory.max", "max");
  system.set("a.slice/job 1", "cpu.max", "max 100000");
  CHECK(system.cores() == infinity);
  system.set("a.slice", "memory.max", "4096");
  system.set("a.slice", "cpu.max", "400000 50000");
  CHECK(system.memory() == 4096);
  CHECK(system.cores() == 8);
  system.set("a.slice/job 1", "cpu.max", "50000 100000");
  CHECK(system.cores() == 0.5);
  system.set("a.slice/job 1", "cpu.max", "50000 -0");  // A period of no length sets no quota.
  CHECK(system.cores() == 8);
}

TEST_CASE("limits: a container sees only the end of its path") {
  const MockLinux container("4:memory:/docker/1f/inner\n3:cpu,cpuacct:/docker/1f\n");
  container.set("memory", "memory.limit_in_bytes", "6000");
  CHECK(container.memory() == 6000);
  container.set("memory/inner", "memory.limit_in_bytes", "5000");
  CHECK(container.memory() == 5000);
  container.set("cpu", "cpu.cfs_quota_us", "200000");
  container.set("cpu", "cpu.cfs_period_us", "100000");
  CHECK(container.cores() == 2);
}

// Slow only in name: sanitizers cannot start under such a limit, and they leave this suite out.
TEST_CASE("limits: an image takes a byte for each pixel, and a refusal gives the size" *
          doctest::test_suite("slow")) {
  const ScratchFolder folder;
  folder.write("large.pgm", "P5 6000 3000 255\n" + std::string(std::size_t{6000} * 3000, '\xF0'));
  const std::string run =
      program_command({"run", "fibroblast.pattern=map", "fibroblast.map=large.pgm",
                       "fibroblast.count=1", "tissue.length_mm=2", "tissue.width_mm=1",
                       "time.relax_ms=0", "time.duration_ms=1", "--threads", "1", "--out", "out"});
  const ProgramResult refused = run_shell("ulimit -d 10000; " + run, folder.path());
  CHECK(refused.status == 2);
  CHECK(contains(refused.err, "large.pgm needs 18 MB of memory, and "));
  const ProgramResult tight = run_shell("ulimit -d 30000; " + run, folder.path());
  CHECK(tight.status == 2);
  CHECK(contains(tight.err, "large.pgm, of 6000 x 3000 pixels, needs 18 MB of memory"));
  // The run itself asks for 30 MB. As doubles, these pixels would take 24 MB more.
  folder.write("large.pgm", "P5 2000 1500 255\n" + std::string(std::size_t{2000} * 1500, '\xF0'));
  CHECK(run_shell("ulimit -d 50000; " + run, folder.path()).status == 0);
}

}  // namespace
}  // namespace fibrowave
