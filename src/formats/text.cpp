#include "formats/text.hpp"

#include <algorithm>
#include <cstdint>

namespace fibrowave {
namespace {

/// The fewest insertions, deletions, changes and swaps of two neighbours that turn a into b.
std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<std::size_t> row(b.size() + 1), above = row, two_above = row;
  for (std::size_t i = 0; i <= a.size(); ++i) {
    two_above.swap(above);
    above.swap(row);
    for (std::size_t j = 0; j <= b.size(); ++j) {
      row[j] = i + j;
      if (i == 0 || j == 0) continue;
      row[j] = std::min({above[j - 1] + (a[i - 1] != b[j - 1]), above[j] + 1, row[j - 1] + 1});
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
        row[j] = std::min(row[j], two_above[j - 2] + 1);
    }
  }
  return row.back();
}

std::string without_section(const std::string& key) { return key.substr(key.rfind('.') + 1); }

/// Whether two names differ only in their section, their unit or last words, and a slip or two.
bool names_are_alike(const std::string& typed, const std::string& real) {
  const std::string a = without_section(typed), b = without_section(real);
  if (starts_with(b, a + "_") || starts_with(a, b + "_")) return true;
  const auto without_unit = [](const std::string& name) { return name.substr(0, name.rfind('_')); };
  const std::size_t letters = std::min(without_unit(a).size(), without_unit(b).size());
  const std::size_t slips = std::min<std::size_t>(letters / 4, 2);
  return edit_distance(typed, real) <= 1 || edit_distance(a, b) <= slips ||
         edit_distance(a, without_unit(b)) <= slips ||
         (letters > 1 && without_unit(a) == without_unit(b));
}

}  // namespace

std::string in_quotes(std::string_view text) {
  std::size_t length = std::min<std::size_t>(text.size(), 60);
  while (length < text.size() && (text[length] & 0xC0) == 0x80) ++length;  // whole characters
  std::string shown(text.substr(0, length));
  for (char& c : shown)
    if (static_cast<unsigned char>(c) < ' ') c = ' ';
  return "'" + shown + (length < text.size() ? "...'" : "'");
}

std::string trim(std::string_view text) {
  const char* const blanks = " \t\r\n\v\f";
  const std::size_t first = text.find_first_not_of(blanks);
  if (first == std::string_view::npos) return "";
  return std::string(text.substr(first, text.find_last_not_of(blanks) + 1 - first));
}

std::string lower(std::string_view text) {
  std::string result(text);
  for (char& c : result)
    if (c >= 'A' && c <= 'Z') c = static_cast<char>(c - 'A' + 'a');
  return result;
}

std::vector<std::string> split(std::string_view text, char separator) {
  std::vector<std::string> parts;
  for (std::size_t start = 0; start <= text.size();) {
    const std::size_t end = std::min(text.find(separator, start), text.size());
    parts.emplace_back(text.substr(start, end - start));
    start = end + 1;
  }
  return parts;
}

std::string join(const std::vector<std::string>& parts, std::string_view separator) {
  std::string result;
  for (std::size_t i = 0; i < parts.size(); ++i) result.append(i ? separator : "").append(parts[i]);
  return result;
}

std::string replace_all(std::string_view text, std::string_view from, std::string_view to) {
  std::string result;
  for (std::size_t at; !from.empty() && (at = text.find(from)) != std::string_view::npos;) {
    result.append(text.substr(0, at)).append(to);
    text.remove_prefix(at + from.size());
  }
  return result.append(text);
}

std::string nearest_name(std::string_view name, const std::vector<std::string>& candidates) {
  const std::string typed = lower(name.substr(0, 200));
  std::string best;
  std::size_t least = SIZE_MAX;
  for (const std::string& candidate : candidates) {
    const std::string real = lower(candidate);
    // A forgotten unit, and a wrong or missing section, each count as little more than one slip.
    const auto cost = [](const std::string& a, const std::string& b) {
      return std::min(2 * edit_distance(a, b), starts_with(b, a + "_") ? 1 : SIZE_MAX);
    };
    const std::size_t distance =
        std::min(cost(typed, real), cost(without_section(typed), without_section(real)) + 3);
    if (distance < least) best = candidate;
    least = std::min(least, distance);
  }
  return best;
}

std::string nearest_hint(std::string_view name, const std::vector<std::string>& candidates) {
  std::vector<std::string> alike;
  for (const std::string& candidate : candidates)
    if (names_are_alike(lower(name.substr(0, 200)), lower(candidate))) alike.push_back(candidate);
  return alike.empty() ? "" : "; the nearest is " + nearest_name(name, alike);
}

std::string base64(std::string_view bytes) {
  const char* const alphabet = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  std::string result;
  result.reserve(bytes.size() / 3 * 4 + 4);
  for (std::size_t i = 0; i < bytes.size(); i += 3) {
    const std::size_t count = std::min<std::size_t>(3, bytes.size() - i);
    std::uint32_t group = 0;
    for (std::size_t k = 0; k < 3; ++k)
      group = group << 8 | (k < count ? static_cast<unsigned char>(bytes[i + k]) : 0U);
    for (std::size_t k = 0; k < 4; ++k)
      result += k <= count ? alphabet[group >> (18 - 6 * k) & 63] : '=';
  }
  return result;
}

}  // namespace fibrowave
