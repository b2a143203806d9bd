#include "compare/compare.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "compare/compare_rows.hpp"
#include "fibrowave/error.hpp"
#include "formats/number.hpp"
#include "formats/text.hpp"
#include "platform/files.hpp"

namespace fibrowave {
namespace {

/// Whether `column` of `table` is NAME_error beside NAME, and not a result that `other` also has.
bool is_error_estimate(const std::string& column, const Table& table, const Table& other) {
  return ends_with(lower(column), "_error") && !other.find_column(column) &&
         table.find_column(column.substr(0, column.size() - 6));
}

bool has_error_estimates(const Table& table, const Table& other) {
  return std::any_of(table.columns.begin(), table.columns.end(), [&](const std::string& column) {
    return is_error_estimate(column, table, other);
  });
}

TableCell cell_at(const Table& table, std::size_t column, RowPlace place) {
  const TableCell& cell = table.rows[place.row][column];
  if (place.weight == 0 || cell.is_text()) return cell;
  return cell.number + place.weight * (table.rows[place.row + 1][column].number - cell.number);
}

std::string shown_cell(const TableCell& cell) {
  return cell.is_text() ? in_quotes(cell.text) : format_number(cell.number);
}

struct TablePair {
  CompareSide result, reference;
  bool marked;
  const CompareOptions& options;
};

ColumnComparison compare_column(const TablePair& sides, const RowMatch& match,
                                const std::string& name) {
  const Table &result = sides.result.table, &reference = sides.reference.table;
  const std::size_t ours = result.column(name), theirs = reference.column(name);
  const auto place_name = [&](const RowMatch::Pair& pair) {
    return pair.reference.weight == 0 ? row_name(reference, pair.reference.row, match.keys)
                                      : row_name(result, pair.result.row, match.keys);
  };
  const bool is_trace = !match.by_position && match.keys == std::vector<std::string>{"t_ms"};
  ColumnComparison column;
  column.name = name;
  const RowMatch::Pair* largest_at = nullptr;
  for (const RowMatch::Pair& pair : match.pairs) {
    const TableCell a = cell_at(result, ours, pair.result),
                    b = cell_at(reference, theirs, pair.reference);
    const bool finite = std::isfinite(a.number) && std::isfinite(b.number);
    bool agree = true;
    if (pair.gaps_only) {
      // A gap between two compared times must not hide behind the interpolation.
      agree = std::isfinite((pair.result.weight == 0 ? a : b).number) ||
              !std::isfinite((pair.result.weight == 0 ? b : a).number);
    } else if (finite) {
      const double difference = std::fabs(a.number - b.number);
      const double size = std::max(std::fabs(a.number), std::fabs(b.number));
      agree = difference <= sides.options.absolute + sides.options.relative * size;
      if (difference > column.largest) column.largest = difference, largest_at = &pair;
      ++column.pairs;
    } else {
      // A trace that turns to nan or to text has broken down, even if the other one has done the
      // same.
      const bool broke_down = is_trace && column.pairs > 0;
      agree = shown_cell(a) == shown_cell(b) && a.text == b.text && !broke_down;
      column.both_nan += agree && !a.is_text();
    }
    if (!agree && column.apart++ == 0)
      column.first_apart = place_name(pair) + ": " + shown_cell(a) + " in " + sides.result.name +
                           ", " + shown_cell(b) + " in " + sides.reference.name;
  }
  if (largest_at) column.largest_at = place_name(*largest_at);
  if (reference.find_column(name + "_error"))
    for (const double error : reference.numbers(name + "_error"))
      if (std::isnan(column.reference_error) || std::fabs(error) > column.reference_error)
        column.reference_error = std::fabs(error);
  return column;
}

TableComparison compare_pair(const TablePair& sides) {
  const Table &result = sides.result.table, &reference = sides.reference.table;
  const RowMatch match = match_rows(sides.result, sides.reference, sides.marked);
  TableComparison table{file_name(reference.source), match.method, {}, match.notes, match.missing};
  const auto is_key = [&](const std::string& column) {
    return std::count(match.keys.begin(), match.keys.end(), lower(column)) != 0;
  };
  const auto list_lone_columns = [&](const CompareSide& side, const Table& other,
                                     std::vector<std::string>& list) {
    std::vector<std::string> lone;
    for (const std::string& column : side.table.columns)
      if (!other.find_column(column) && !is_key(column) &&
          !is_error_estimate(column, side.table, other))
        lone.push_back(column);
    if (!lone.empty())
      list.push_back("only in " + side.name + (lone.size() > 1 ? ": columns " : ": column ") +
                     join(lone, ", "));
  };
  list_lone_columns(sides.reference, result, table.missing);
  list_lone_columns(sides.result, reference, table.notes);
  for (const std::string& name : reference.columns) {
    if (!result.find_column(name) || (is_key(name) && !match.by_position)) continue;
    ColumnComparison column = compare_column(sides, match, name);
    if (is_key(name)) column.pairs = 0;
    if (!is_key(name) || column.apart > 0) table.columns.push_back(std::move(column));
  }
  return table;
}

/// The tables on one side, by name in lower case.
struct CompareFiles {
  std::string name, path;
  std::map<std::string, Table> tables;
};

std::string name_within(const CompareFiles& side, const Table& table) {
  return table.source.substr(join_path(side.path, "").size());
}

Comparison compare_sides(const CompareFiles& a, const CompareFiles& b, bool folders,
                         TableComparison loose, const CompareOptions& options) {
  const auto is_marked = [](const CompareFiles& side, const CompareFiles& other) {
    return std::any_of(side.tables.begin(), side.tables.end(), [&](const auto& entry) {
      const auto twin = other.tables.find(entry.first);
      return twin != other.tables.end() && has_error_estimates(entry.second, twin->second);
    });
  };
  const bool swapped = is_marked(a, b) && !is_marked(b, a);
  const CompareFiles &result = swapped ? b : a, &reference = swapped ? a : b;
  Comparison comparison;
  for (const CompareFiles* side : {&a, &b})
    comparison.heading +=
        side->name + ": " + side->path + (side == &reference ? " (the reference)\n" : "\n");
  comparison.heading += "Tolerance: --abs " + format_number(options.absolute) + " --rel " +
                        format_number(options.relative) + "\n";
  for (const auto& [key, table] : reference.tables) {
    const auto twin = result.tables.find(key);
    if (twin == result.tables.end()) {
      loose.missing.push_back("only in " + reference.name + ": " + name_within(reference, table));
      continue;
    }
    comparison.tables.push_back(compare_pair({{twin->second, result.name},
                                              {table, reference.name},
                                              swapped || is_marked(b, a),
                                              options}));
    if (folders) comparison.tables.back().name = name_within(reference, table);
  }
  for (const auto& [key, table] : result.tables)
    if (reference.tables.count(key) == 0)
      loose.notes.push_back("only in " + result.name + ": " + name_within(result, table));
  if (!loose.notes.empty() || !loose.missing.empty()) comparison.tables.push_back(std::move(loose));
  if (options.common_only) {
    for (TableComparison& table : comparison.tables) {
      table.notes.insert(table.notes.end(), table.missing.begin(), table.missing.end());
      table.missing.clear();
    }
  }
  return comparison;
}

/// Signs that the folder is not whole go into `missing`.
void read_compare_folder(CompareFiles& side, std::vector<std::string>& missing) {
  for (const std::string& name : list_files(side.path)) {
    const std::string path = join_path(side.path, name);
    if (ends_with(lower(name), ".csv") &&
        !side.tables.emplace(lower(name), read_table(path)).second)
      throw InputError(side.path + " holds two files named " + name + ", but for letter case");
    if (ends_with(name, ".csv.part")) missing.push_back("unfinished in " + side.name + ": " + name);
    if (name != "SHA256SUMS") continue;
    for (const std::string& line : split(read_file(path), '\n'))
      if (line.size() > 66 && ends_with(line, ".csv") &&
          !path_exists(join_path(side.path, line.substr(66))))
        missing.push_back("lost from " + side.name +
                          ", which lists it in SHA256SUMS: " + line.substr(66));
  }
}

}  // namespace

Comparison compare_tables(const Table& a, const Table& b, const CompareOptions& options) {
  return compare_sides({"A", a.source, {{"", a}}}, {"B", b.source, {{"", b}}}, false, {}, options);
}

Comparison compare_paths(const std::string& a, const std::string& b,
                         const CompareOptions& options) {
  CompareFiles sides[2] = {{"A", a, {}}, {"B", b, {}}};
  for (const CompareFiles& side : sides)
    if (!path_exists(side.path))
      throw InputError("cannot read " + side.path + ": there is no such file or folder");
  const bool folders = is_folder(a) && is_folder(b);
  TableComparison loose;
  loose.name = "Files";
  for (CompareFiles& side : sides) {
    if (folders) {
      read_compare_folder(side, loose.missing);
      continue;
    }
    if (is_folder(side.path)) side.path = join_path(side.path, file_name(is_folder(a) ? b : a));
    side.tables.emplace("", read_table(side.path));
  }
  return compare_sides(sides[0], sides[1], folders, std::move(loose), options);
}

}  // namespace fibrowave
