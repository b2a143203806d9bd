// The subcommands, one file each.
#pragma once

#include "cli/arguments.hpp"

namespace fibrowave {

Command run_command();

Command sweep_command();
Command threshold_command();
Command converge_command();
Command merge_command();

Command theory_command();

Command reproduce_command();

Command verify_command();

Command compare_command();
Command diagnose_command();

}  // namespace fibrowave
