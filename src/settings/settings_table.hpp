// The one table of settings. It feeds the parser, --help and the manual. Each group of keys stands
// beside the function that turns it into a typed struct, in a file of this folder.
#pragma once

#include <string>
#include <vector>

namespace fibrowave {

struct SettingRow {
  enum Kind { number, whole, choice, text, map, file } kind;
  std::string key;
  std::string standard;  ///< The default. A number's may be a word, such as "auto", for no value.
  std::string help;
  double low = 0, high = 0;
  std::vector<std::string> choices = {};

  bool names_file() const { return kind == map || kind == file; }
  /// "0 to 100", or the choices.
  std::string range() const;
};

/// The words that a key can take, with what each means. The first is the default.
template <class Value>
using Choices = std::vector<std::pair<const char*, Value>>;

struct SettingList {
  void number(const std::string& key, double standard, double low, double high,
              const std::string& help);
  void whole(const std::string& key, double standard, double low, double high,
             const std::string& help);
  /// A number whose default is a word, such as "auto".
  void optional(const std::string& key, const std::string& word, double low, double high,
                const std::string& help) {
    rows.push_back({SettingRow::number, key, word, help, low, high});
  }
  void choice(const std::string& key, const std::vector<std::string>& words,
              const std::string& help) {
    rows.push_back({SettingRow::choice, key, words[0], help, 0, 0, words});
  }
  template <class Value>
  void choice(const std::string& key, const Choices<Value>& choices, const std::string& help) {
    std::vector<std::string> words;
    for (const auto& entry : choices) words.emplace_back(entry.first);
    choice(key, words, help);
  }
  void flag(const std::string& key, bool standard, const std::string& help) {
    choice(key, {standard ? "on" : "off", standard ? "off" : "on"}, help);
  }
  void text(const std::string& key, const std::string& standard, const std::string& help) {
    rows.push_back({SettingRow::text, key, standard, help});
  }
  void map(const std::string& key, const std::string& help) {
    rows.push_back({SettingRow::map, key, "none", help});
  }
  /// A CSV file that is not a map.
  void file(const std::string& key, const std::string& help) {
    rows.push_back({SettingRow::file, key, "none", help});
  }

  std::vector<SettingRow> rows;
};

const std::vector<SettingRow>& setting_rows();

/// The table as Markdown, for docs/settings.md and --help.
std::string settings_manual();

}  // namespace fibrowave
