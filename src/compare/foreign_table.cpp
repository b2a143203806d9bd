#include "compare/foreign_table.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "compare/units.hpp"
#include "fibrowave/error.hpp"
#include "formats/csv_records.hpp"
#include "formats/number.hpp"
#include "formats/text.hpp"

namespace fibrowave {
namespace {

std::string bare_unit(const TableCell& cell) {
  const std::string& text = cell.text;
  const bool bracketed = text.size() > 1 && (text[0] == '(' || text[0] == '[');
  return bracketed ? text.substr(1, text.size() - 2) : text;
}

/// Moves a row of units into the names above it, as in "time [s]".
void merge_units_row(CsvRecords& records) {
  std::vector<CsvRecord>& rows = records.rows;
  for (std::size_t i = 0; i + 1 < rows.size(); ++i) {
    CsvRecord& header = i > 0 ? rows[i - 1] : records.comment;
    if (i > 0 && header.numbers > 0) return;
    const TableRow& cells = rows[i].cells;
    std::size_t units = 0, others = 0;
    for (const TableCell& cell : cells) {
      units += is_unit(bare_unit(cell));
      others += cell.is_text() ? !is_unit(bare_unit(cell)) &&
                                     !split_column_name("x [" + bare_unit(cell) + "]").unit.empty()
                               : !std::isnan(cell.number) && cell.number != 1;
    }
    if (units <= others || header.width < rows[i].width) continue;
    for (std::size_t k = 0; k < rows[i].width; ++k) {
      std::string& name = header.cells[k].text;
      const std::string unit = bare_unit(cells[k]);
      if (!name.empty() && !unit.empty() &&
          decades_between(split_column_name(name).unit, unit) != 0)
        name += " [" + unit + "]";
    }
    rows.erase(rows.begin() + static_cast<std::ptrdiff_t>(i));
    return;
  }
}

/// Puts the names "column 1", "column 2", ... above numbers that have no header, only titles or
/// comments of another width. Returns whether it did.
bool add_missing_header(CsvRecords& records) {
  std::vector<CsvRecord>& rows = records.rows;
  const auto first = std::find_if(rows.begin(), rows.end(), [&](const CsvRecord& row) {
    return row.numbers > 0 || row.width > 1 || rows.back().width == 1;
  });
  if (first == rows.end() || first->numbers < first->filled) return false;
  if (first == rows.begin() && records.comment.numbers == 0 &&
      records.comment.width == first->width)
    return false;
  CsvRecord header = *first;
  header.numbers = 0;
  for (std::size_t k = 0; k < header.width; ++k) {
    header.cells[k] = "column " + std::to_string(k + 1);
    header.empty[k] = false;
  }
  rows.insert(rows.erase(rows.begin(), first), header);
  return true;
}

void convert_column(Table& table, std::size_t column, int decades, double factor = 1) {
  for (TableRow& row : table.rows)
    row[column].number = times_power_of_ten(row[column].number, decades) * factor;
}

/// The column that THEIRS names, by its number, its name, or its name without the unit.
std::size_t their_column(const Table& table, const std::string& theirs) {
  for (std::size_t k = 0; k < table.columns.size(); ++k)
    if (theirs == std::to_string(k + 1) || theirs == table.columns[k]) return k;
  for (std::size_t k = 0; k < table.columns.size(); ++k)
    if (theirs == split_column_name(table.columns[k]).stem) return k;
  if (const auto column = table.find_column(theirs)) return *column;
  throw InputError("--columns: " + table.source + " has no column " + in_quotes(theirs) +
                   "; its columns are " + join(table.columns, ", "));
}

void apply_column_list(Table& table, const std::string& list) {
  std::map<std::size_t, std::string> names;
  const std::vector<std::string> items = split(list, ',');
  for (std::size_t i = 0; i < items.size(); ++i) {
    const std::vector<std::string> sides = split(items[i], '='), ours = split(sides.back(), ':');
    const std::string name = trim(ours[0]), what = "--columns: " + in_quotes(items[i]);
    if (sides.size() > 2 || ours.size() > 2 || name.empty())
      throw InputError(what + " is not [THEIRS=]OURS[:UNIT]");
    const std::size_t k =
        their_column(table, sides.size() == 2 ? trim(sides[0]) : std::to_string(i + 1));
    if (!names.emplace(k, name).second) throw InputError(what + " names a column a second time");
    const std::string to = split_column_name(name).unit;
    const std::string from = ours.size() == 2 ? trim(ours[1])
                             : to.empty()     ? ""
                                              : split_column_name(table.columns[k]).unit;
    if (const std::optional<double> factor = parse_number(from); factor && ours.size() == 2)
      convert_column(table, k, 0, require_number(from, what));
    else if (const std::optional<int> decades = decades_between(from, to))
      convert_column(table, k, *decades);
    else if (!from.empty() && from != to)
      throw InputError(what + ": cannot turn " + in_quotes(from) + " into the unit of " + name +
                       "; give a factor, as in " + name + ":0.01");
  }
  for (auto named = names.rbegin(); named != names.rend(); ++named) {
    const auto k = static_cast<std::ptrdiff_t>(named->first);
    table.columns[named->first] = named->second;
    if (named->second != "-") continue;
    table.columns.erase(table.columns.begin() + k);
    for (TableRow& row : table.rows) row.erase(row.begin() + k);
  }
  for (const auto& named : names)
    if (std::count(table.columns.begin(), table.columns.end(), named.second) > 1)
      throw InputError("--columns leaves " + table.source + " with two columns named " +
                       named.second);
}

/// What is left of a name without its unit and its punctuation: "Nai" for "p1_Na_i_mM" and for
/// "sodium.Nai", and "dV" for "d_V_mV", "dV/dt" and "dot(membrane.V)".
std::string plain_stem(const std::string& name) {
  const std::string stem = split_column_name(name).stem;
  std::string plain = starts_with(stem, "dot(") ? "d" : "";
  const std::size_t start = std::max(
      {stem.rfind('.') + 1, 4 * plain.size(), starts_with(stem, "p1_") ? std::size_t{3} : 0});
  for (const char c : stem.substr(start))
    if (c != '_' && c != ' ' && c != '/' && c != ')') plain += c;
  if (plain.size() > 3 && plain[0] == 'd' && ends_with(plain, "dt")) plain.resize(plain.size() - 2);
  if (lower(plain) == "time") return "t";
  return lower(plain) == "vm" || lower(plain) == "voltage" ? "V" : plain == "dVm" ? "dV" : plain;
}

/// Returns what it did, or nothing if only the letter case or a probe's number changed.
std::string adopt_name(Table& table, std::size_t k, const std::string& name,
                       double capacitance_pF) {
  const std::string old = table.columns[k], line = in_quotes(old) + " as " + name;
  const std::string from = split_column_name(old).unit, to = split_column_name(name).unit;
  const std::optional<int> decades = decades_between(from, to), in_pA = decades_between(from, "pA");
  std::string remark;
  if (decades) {
    convert_column(table, k, *decades);
    if (*decades != 0) remark = ", times " + format_number(times_power_of_ten(1, *decades));
  } else if (in_pA && to == "pA_per_pF" && capacitance_pF > 0) {
    convert_column(table, k, *in_pA, 1 / capacitance_pF);
    remark = ", over " + format_number(capacitance_pF) + " pF";
  } else if (!from.empty() && !to.empty() && from != to) {
    return "nothing from " + in_quotes(old) + ", since " + from +
           " cannot be turned into the unit of " + name;
  }
  table.columns[k] = name;
  return ends_with(lower(old), lower(name)) ? "" : line + remark;
}

}  // namespace

Table parse_foreign_table(std::string_view bytes, const std::string& name,
                          const std::string& columns) {
  CsvRecords records = parse_csv_records(bytes, name);
  merge_units_row(records);
  if (add_missing_header(records) && columns.empty())
    throw InputError(
        name + " has no header row; name its columns with --columns, as in --columns t_ms,p1_V_mV");
  Table table = table_of_records(std::move(records), name);
  if (!columns.empty()) apply_column_list(table, columns);
  return table;
}

std::vector<std::string> adopt_names(Table& table, const std::vector<std::string>& wanted,
                                     double capacitance_pF) {
  std::vector<std::string> lines;
  std::vector<bool> theirs_done(table.columns.size()), wanted_done(wanted.size());
  // From the strictest likeness to the loosest, since CRN98 has both a potential V and a gate v.
  enum { same, same_stem, same_but_case, same_stem_but_case };
  for (const int likeness : {same, same_stem, same_but_case, same_stem_but_case}) {
    const auto key = [&](const std::string& name) {
      const std::string text =
          likeness == same || likeness == same_but_case ? name : plain_stem(name);
      return likeness >= same_but_case ? lower(text) : text;
    };
    std::map<std::string, std::pair<std::vector<std::size_t>, std::vector<std::size_t>>> alike;
    for (std::size_t k = 0; k < table.columns.size(); ++k)
      if (!theirs_done[k]) alike[key(table.columns[k])].first.push_back(k);
    for (std::size_t w = 0; w < wanted.size(); ++w)
      if (!wanted_done[w]) alike[key(wanted[w])].second.push_back(w);
    for (const auto& entry : alike) {
      const auto& [theirs, ours] = entry.second;
      if (theirs.size() != 1 || ours.size() != 1) continue;
      theirs_done[theirs[0]] = wanted_done[ours[0]] = true;
      if (likeness == same || likeness == same_but_case) {
        table.columns[theirs[0]] = wanted[ours[0]];
      } else if (std::string line = adopt_name(table, theirs[0], wanted[ours[0]], capacitance_pF);
                 !line.empty()) {
        lines.push_back(std::move(line));
      }
    }
  }
  return lines;
}

}  // namespace fibrowave
