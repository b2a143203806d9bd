// A scratch folder with a tiny experiment, and a shell in which to run studies of it.
#pragma once

#include "settings/plan.hpp"
#include "support.hpp"

namespace fibrowave {

/// A cable that takes a few milliseconds to simulate.
constexpr const char* tiny_cable_ini =
    "[tissue]\nlength_mm = 3\nwidth_mm = 0\n[time]\ndt_ms = 0.05\nrelax_ms = 20\nuntil = outcome\n";

struct StudyBench : ScratchFolder {
  StudyBench() { write("cable.ini", tiny_cable_ini); }
  Plan plan(const std::vector<std::string>& assignments) const {
    return read_plan({path("cable.ini")}, assignments);
  }
  /// Runs a shell command in which `fibrowave` is the built program.
  ProgramResult shell(const std::string& command) const {
    return run_shell(
        "PATH=" + shell_word(parent_path(absolute_path(FIBROWAVE_PROGRAM))) + ":$PATH\n" + command,
        path());
  }
};

inline const std::string six_case_sweep =
    "sweep cable.ini fibroblast.count=4,0,2 stimulus.extent_mm=1,0.8";
inline const std::string three_case_search =
    "threshold cable.ini stimulus.duration_ms=1,2,3 --vary stimulus.amplitude_pA=-6000:0 "
    "--tolerance 400";

}  // namespace fibrowave
