// The words of a command line, sorted into options, assignments and the rest.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "numerics/machine.hpp"

namespace fibrowave {

struct Arguments {
  std::vector<std::string> words;        ///< Files and names, in order.
  std::vector<std::string> assignments;  ///< Each key=value, in order.
  std::map<std::string, std::string> options;

  bool has(const std::string& option) const { return options.count(option) != 0; }
  /// The value of an option that must be there.
  const std::string& required(const std::string& option) const;
};

/// A subcommand. `run` returns the exit status: 0, or 1 for a failed check. It throws InputError
/// for status 2 and RunError for status 3.
struct Command {
  const char* name;
  const char* summary;
  const char* help;                  ///< Usage, options and an example.
  std::vector<std::string> options;  ///< "--out=" takes a value, "--full" does not.
  int (*run)(const Arguments&);
  bool lists_settings = false;  ///< Whether --help ends with the table of settings.
};

/// Accepts "--name value" and "--name=value". An unknown or repeated option is an InputError.
Arguments parse_arguments(const Command& command, const std::vector<std::string>& words);

/// From --threads (default: one per usable core) and --isa (default: the widest).
Machine machine_of(const Arguments& arguments);

}  // namespace fibrowave
