// libFuzzer targets for every parser; FUZZ_TARGET names the one to build. A parser may refuse its
// input with an InputError. Any other exception, a sanitizer's report or a broken promise is a bug.
#include <cmath>
#include <cstdint>
#include <cstdlib>

#include "compare/compare.hpp"
#include "fibrowave/error.hpp"
#include "formats/grid_file.hpp"
#include "formats/ini.hpp"
#include "formats/number.hpp"
#include "formats/table.hpp"
#include "formats/text.hpp"

namespace fibrowave::fuzz {

void promise(bool kept) {
  if (!kept) std::abort();
}

void text(std::string_view bytes) {
  const std::string decoded = decode_text(bytes, "f");
  promise(decoded.find_first_of(std::string_view("\r\0", 2)) == std::string::npos);
  promise(escape_markup(bytes).find_first_of("<>\"'") == std::string::npos);
}

void number(std::string_view bytes) {
  const double value = require_number(bytes, "f");
  promise(parse_number(format_number(value)) == value);
}

void ini(std::string_view bytes) {
  for (const IniEntry& entry : parse_ini(bytes, "f"))
    promise(!entry.key.empty() && parse_ini("k=" + ini_value(entry.value), "f").size() == 1);
}

void table(std::string_view bytes) {
  const Table parsed = parse_table(bytes, "f");
  promise(!parsed.columns.empty() && parsed.lines.size() == parsed.rows.size());
  for (const TableRow& row : parsed.rows) promise(row.size() == parsed.columns.size());
  promise(ends_with(parsed.csv(), "\n"));
}

void grid(std::string_view bytes) {
  const GridFile parsed = parse_grid(bytes, "f");
  promise(!parsed.values.empty() && parsed.values.size() == parsed.columns * parsed.rows);
  for (const double value : parsed.values)
    promise(parsed.is_image ? value >= 0 && value <= 1 : std::isfinite(value));
}

/// Two tables, with a ~ between them.
void compare(std::string_view bytes) {
  const std::vector<std::string> parts = split(bytes, '~');
  const Table a = parse_table(parts.front(), "a"), b = parse_table(parts.back(), "b");
  const Comparison comparison = compare_tables(a, b, {});
  promise(!comparison.report().empty());
  if (a.rows.empty() || b.rows.empty()) promise(!comparison.passed());
}

}  // namespace fibrowave::fuzz

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  try {
    fibrowave::fuzz::FUZZ_TARGET({reinterpret_cast<const char*>(data), size});
  } catch (const fibrowave::InputError&) {
    return 0;
  }
  return 0;
}
