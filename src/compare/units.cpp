#include "compare/units.hpp"

#include <cstdlib>

#include "formats/text.hpp"

namespace fibrowave {
namespace {

/// 10^decades of the unit that `kind` names.
struct Unit {
  std::string kind;
  int decades;
};

std::optional<Unit> simple_unit(const std::string& text) {
  static const std::pair<const char*, const char*> spellings[] = {
      {"sec", "s"},   {"second", "s"},       {"seconds", "s"},
      {"msec", "ms"}, {"millisecond", "ms"}, {"mv", "mV"},
      {"volt", "V"},  {"millivolt", "mV"},   {"millimolar", "mM"}};
  static const std::pair<const char*, Unit> units[] = {
      {"1", {"1", 0}},   {"s", {"ms", 3}},   {"ms", {"ms", 0}},  {"us", {"ms", -3}},
      {"V", {"mV", 3}},  {"mV", {"mV", 0}},  {"uV", {"mV", -3}}, {"M", {"mM", 3}},
      {"mM", {"mM", 0}}, {"uM", {"mM", -3}}, {"nM", {"mM", -6}}, {"m", {"mm", 3}},
      {"cm", {"mm", 1}}, {"mm", {"mm", 0}},  {"um", {"mm", -3}}, {"A", {"pA", 12}},
      {"uA", {"pA", 6}}, {"nA", {"pA", 3}},  {"pA", {"pA", 0}},  {"F", {"pF", 12}},
      {"uF", {"pF", 6}}, {"nF", {"pF", 3}},  {"pF", {"pF", 0}}};
  std::string symbol = replace_all(replace_all(trim(text), "\xC2\xB5", "u"), "\xCE\xBC", "u");
  for (const auto& [spelling, meaning] : spellings)
    if (lower(symbol) == spelling) symbol = meaning;
  for (const auto& [name, unit] : units)
    if (symbol == name) return unit;
  return std::nullopt;
}

std::optional<Unit> parse_unit(const std::string& text) {
  const std::vector<std::string> parts = split(replace_all(text, "_per_", "/"), '/');
  std::optional<Unit> above = simple_unit(parts[0]);
  if (parts.size() == 1) return above;
  const std::optional<Unit> below = simple_unit(parts[1]);
  if (parts.size() > 2 || !above || !below) return std::nullopt;
  return Unit{above->kind + "/" + below->kind, above->decades - below->decades};
}

/// A suffix of one letter is more often a gate, as in "d_m" or "fib_s", than a unit.
bool is_unit_suffix(const std::string& stem, const std::string& suffix) {
  if (suffix.size() > 1) return is_unit(suffix);
  for (const char* name : {"t_s", "time_s", "x_m", "y_m", "z_m", "distance_m", "v_V", "vm_V"})
    if (lower(stem) + "_" + suffix == name) return true;
  return false;
}

}  // namespace

bool is_unit(const std::string& text) { return parse_unit(text).has_value(); }

std::optional<int> decades_between(const std::string& from, const std::string& to) {
  const std::optional<Unit> a = parse_unit(from), b = parse_unit(to);
  if (!a || !b || a->kind != b->kind) return std::nullopt;
  return a->decades - b->decades;
}

double times_power_of_ten(double x, int decades) {
  double power = 1;
  for (int i = 0; i < std::abs(decades); ++i) power *= 10;
  return decades < 0 ? x / power : x * power;
}

ColumnName split_column_name(const std::string& name) {
  ColumnName column{name, ""};
  const std::size_t open = name.find_last_of("([");
  const bool bracketed = open != std::string::npos && open > 0 && name.substr(0, open) != "dot" &&
                         (ends_with(name, ")") || ends_with(name, "]"));
  if (bracketed)
    column = {trim(name.substr(0, open)), trim(name.substr(open + 1, name.size() - open - 2))};
  for (std::size_t i = 1; i < column.stem.size(); ++i) {
    if (column.stem[i] != '_' && column.stem[i] != '/') continue;
    const std::string stem = column.stem.substr(0, i), suffix = column.stem.substr(i + 1);
    if (is_unit_suffix(stem, suffix)) column = {stem, bracketed ? column.unit : suffix};
  }
  if (column.unit == "-" || column.unit == "dimensionless") column.unit = "";
  const std::optional<Unit> unit = parse_unit(column.unit);
  if (starts_with(name, "d_") && unit && !ends_with(unit->kind, "/ms")) column.unit += "/ms";
  return column;
}

}  // namespace fibrowave
