#include "formats/ini.hpp"

#include "fibrowave/error.hpp"
#include "formats/number.hpp"
#include "formats/text.hpp"

namespace fibrowave {
namespace {

bool is_blank_or_comment(const std::string& trimmed) {
  return trimmed.empty() || trimmed[0] == '#' || trimmed[0] == ';' || starts_with(trimmed, "//");
}

/// A comment follows a space or a number, so "map#2.csv" and "1;2" are whole values.
std::string without_ini_comment(const std::string& text) {
  const std::size_t first = text.find_first_of("#;");
  for (std::size_t i = first; i != std::string::npos; i = text.find_first_of("#;", i + 1)) {
    if (i == 0 || text[i - 1] == ' ' || text[i - 1] == '\t') return trim(text.substr(0, i));
    if (i == first && parse_number(text.substr(0, i)) && !is_digit(text[i + 1]))
      return text.substr(0, i);
  }
  return text;
}

/// Inside quotes a doubled quote stands for one. Backslashes are ordinary, as in Windows paths.
std::string read_ini_value(const std::string& text, const std::string& where) {
  if (text.empty() || (text[0] != '"' && text[0] != '\'')) return without_ini_comment(text);
  std::string value;
  for (std::size_t i = 1; i < text.size(); value += text[i++]) {
    if (text[i] != text[0] || text[++i] == text[0]) continue;
    const std::string rest = trim(text.substr(i));
    if (is_blank_or_comment(rest)) return value;
    throw InputError(where + ": unexpected " + in_quotes(rest) + " after the closing quote");
  }
  throw InputError(where + ": the quote is never closed");
}

std::string read_ini_section(const std::string& line, const std::string& where) {
  const std::size_t close = line.find(']');
  if (close == std::string::npos) throw InputError(where + ": the section's ] is missing");
  const std::string rest = trim(line.substr(close + 1));
  if (!is_blank_or_comment(rest))
    throw InputError(where + ": unexpected " + in_quotes(rest) + " after the section's name");
  std::string section = trim(line.substr(1, close - 1));
  if (section.empty()) throw InputError(where + ": the section has no name");
  return section;
}

}  // namespace

std::vector<IniEntry> parse_ini(std::string_view bytes, const std::string& name) {
  std::vector<IniEntry> entries;
  std::string section;
  std::size_t number = 0;
  for (const std::string& raw : split(decode_text(bytes, name), '\n')) {
    const std::string line = trim(raw), where = name + ":" + std::to_string(++number);
    if (is_blank_or_comment(line)) continue;
    if (line[0] == '[') {
      section = read_ini_section(line, where);
      continue;
    }
    const std::size_t equals = line.find_first_of("=:#;");
    if (equals == std::string::npos || line[equals] == '#' || line[equals] == ';')
      throw InputError(where + ": expected name = value or [section], not " + in_quotes(line) +
                       "; a comment starts with #");
    std::string key = read_ini_value(trim(line.substr(0, equals)), where);
    if (key.empty()) throw InputError(where + ": there is no name before the " + line[equals]);
    if (!section.empty() && key.find('.') == std::string::npos) key = section + "." + key;
    entries.push_back({key, read_ini_value(trim(line.substr(equals + 1)), where), where, section});
  }
  return entries;
}

std::string ini_value(const std::string& value) {
  if (value == trim(value) && value.find_first_of("#;\"'") == std::string::npos) return value;
  return '"' + replace_all(value, "\"", "\"\"") + '"';
}

}  // namespace fibrowave
