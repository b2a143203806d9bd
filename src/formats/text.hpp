// Text as people save it, turned into plain UTF-8, and small helpers for strings.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace fibrowave {

/// UTF-8 with LF line ends from UTF-8, UTF-16 or UTF-32, marked or not. Stray bytes are read as
/// Windows-1252. Unusual spaces and typographic quotes and minus signs become plain ones, and
/// invisible characters are dropped. A binary file is an InputError that cites `name`.
std::string decode_text(std::string_view bytes, const std::string& name);

/// Valid UTF-8 that shows as itself in XML or HTML, in an element or a quoted attribute.
std::string escape_markup(std::string_view text);

/// 'text' for a message: on one line, and cut short if long.
std::string in_quotes(std::string_view text);

std::string trim(std::string_view text);
/// Changes A to Z only.
std::string lower(std::string_view text);
/// n separators give n + 1 parts, untrimmed.
std::vector<std::string> split(std::string_view text, char separator);
std::string join(const std::vector<std::string>& parts, std::string_view separator);
std::string replace_all(std::string_view text, std::string_view from, std::string_view to);

inline bool starts_with(std::string_view text, std::string_view start) {
  return text.substr(0, start.size()) == start;
}
inline bool ends_with(std::string_view text, std::string_view end) {
  return text.size() >= end.size() && text.substr(text.size() - end.size()) == end;
}
inline bool is_digit(char c) { return c >= '0' && c <= '9'; }

/// The candidate that `name` most likely stands for; empty only if there are no candidates.
std::string nearest_name(std::string_view name, const std::vector<std::string>& candidates);
/// "; the nearest is NAME" for the end of a message, or nothing if no candidate is really alike.
std::string nearest_hint(std::string_view name, const std::vector<std::string>& candidates);

std::string base64(std::string_view bytes);

}  // namespace fibrowave
