// The one table of settings. It feeds the parser, --help and the manual.
#pragma once

#include <string>
#include <vector>

namespace fibrowave {

struct SettingRow {
  enum Kind { number, whole, choice, text, map } kind;
  std::string key;
  std::string standard;  ///< The default. A number's may be a word, such as "auto", for no value.
  std::string help;
  double low = 0, high = 0;
  std::vector<std::string> choices = {};

  /// "0 to 100", or the choices.
  std::string range() const;
};

const std::vector<SettingRow>& setting_rows();

/// The table as Markdown, for docs/settings.md and --help.
std::string settings_manual();

}  // namespace fibrowave
