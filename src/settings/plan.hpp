// What a settings file and a command line ask for: settings, and lists of values to sweep.
#pragma once

#include <string>
#include <vector>

#include "formats/table.hpp"
#include "settings/settings.hpp"

namespace fibrowave {

constexpr std::size_t most_cases = 1'000'000;

/// What a [threshold] section can hold. Each is also an option of the command.
constexpr const char* search_options[] = {"vary", "tolerance", "target", "near", "follow"};

struct SweptKey {
  std::string key;
  std::vector<std::string> values;  ///< In their normal spelling.
};

/// Lists come from the command line (key=a,b,c or key=first:last:step) or from a file's [sweep]
/// section. Elsewhere in a file a comma is an error, since it may be a decimal comma.
struct Plan {
  Settings base;
  std::vector<SweptKey> swept;
  /// From a file's [threshold] section: the defaults of the options of that name.
  std::map<std::string, std::string> threshold;

  /// Cases are all combinations, with the last swept key changing fastest.
  std::size_t cases() const;
  Settings settings(std::size_t index) const;
  std::vector<std::string> swept_keys() const;
  TableRow swept_values(std::size_t index) const;
  /// The settings of a plan without lists; a list is an InputError.
  const Settings& single() const;
  /// As the text of a settings file.
  std::string ini() const;
  /// How the base differs from the default settings, with a hash for each file. Unlike `ini`, this
  /// stays the same when a release adds keys.
  std::map<std::string, std::string> departures() const;
};

/// Brings those departures up to date for one more value, given in its normal spelling.
void note_departure(std::map<std::string, std::string>& departures, const std::string& key,
                    const std::string& value);

/// `files` holds one path or none. An assignment overrides the file, also its list for that key.
Plan read_plan(const std::vector<std::string>& files, const std::vector<std::string>& assignments);

/// The settings of a shipped file, such as "data/barrier.ini", with assignments applied.
Plan shipped_plan(const std::string& name, const std::vector<std::string>& assignments = {});

}  // namespace fibrowave
