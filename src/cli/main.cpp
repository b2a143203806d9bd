// Picks the subcommand, and turns exceptions into messages and exit statuses.
#include <cmath>
#include <cstdio>
#include <new>

#include "cli/commands.hpp"
#include "fibrowave/error.hpp"
#include "numerics/brief.hpp"
#include "platform/process.hpp"
#include "settings/settings_table.hpp"

namespace fibrowave {
namespace {

std::vector<Command> all_commands() {
  return {run_command(),     sweep_command(),   threshold_command(), converge_command(),
          merge_command(),   theory_command(),  reproduce_command(), verify_command(),
          compare_command(), diagnose_command()};
}

void print_overview(std::FILE* stream) {
  std::fputs(
      "fibrowave: action potentials in atrial tissue with myocyte-fibroblast coupling\n\n"
      "Usage: fibrowave COMMAND [arguments]\n\n",
      stream);
  for (const Command& command : all_commands())
    std::fprintf(stream, "  %-10s %s\n", command.name, command.summary);
  std::fputs(
      "\nEvery command has --help. For a start:\n"
      "  fibrowave run fibroblast.count=4 --out out/first\n\n"
      "Exit status: 0 done, 1 a check failed, 2 bad input, 3 the run failed.\n",
      stream);
}

int dispatch(const std::vector<std::string>& words) {
  const auto asks_help = [](const std::string& word) { return word == "--help" || word == "-h"; };
  if (words.size() == 2 && words[0] == "help") return dispatch({words[1], "--help"});
  if (words.empty() || asks_help(words[0]) || words[0] == "help") {
    print_overview(words.empty() ? stderr : stdout);
    return words.empty() ? 2 : 0;
  }
  if (words[0] == "--version") return std::puts(version_text().c_str()) < 0;
  for (const Command& command : all_commands()) {
    if (words[0] != command.name) continue;
    for (const std::string& word : words) {
      if (!asks_help(word)) continue;
      std::fputs(command.help, stdout);
      if (command.lists_settings) std::fputs(settings_manual().c_str(), stdout);
      return 0;
    }
    return command.run(parse_arguments(command, {words.begin() + 1, words.end()}));
  }
  throw InputError("unknown command " + words[0] + "; see fibrowave --help");
}

int fail(const char* message, int status) {
  std::fprintf(stderr, "fibrowave: %s\n", message);
  return status;
}

/// What a job is known to need is refused beforehand with both sizes; this is for the rest.
int fail_for_memory() {
  if (!std::isfinite(available_memory())) return fail("out of memory", 3);
  const std::string size = format_bytes(available_memory());
  return fail(("out of memory: the job needs more than the " + size + " available").c_str(), 3);
}

}  // namespace
}  // namespace fibrowave

int main(int argc, char** argv) {
  using fibrowave::fail;
  try {
    const int status = fibrowave::dispatch(fibrowave::start_process(argc, argv));
    if (std::fflush(stdout) != 0 || std::ferror(stdout))
      return fail("cannot write to standard output", 3);
    return status;
  } catch (const fibrowave::InputError& error) {
    return fail(error.what(), 2);
  } catch (const std::bad_alloc&) {
    return fibrowave::fail_for_memory();
  } catch (const std::exception& error) {
    return fail(error.what(), 3);
  }
}
