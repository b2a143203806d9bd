// Compares two results: CSV files, or folders of them. docs/comparing.md gives the rules.
#pragma once

#include <limits>
#include <string>
#include <vector>

#include "formats/table.hpp"
#include "plot/plot.hpp"

namespace fibrowave {

/// Two values agree if |a - b| <= absolute + relative max(|a|, |b|).
struct CompareOptions {
  double absolute = 0, relative = 0;
  bool common_only = false;  ///< What is on one side only is reported, but is no failure.
  /// Only these times of the reference are compared.
  double from_ms = -std::numeric_limits<double>::infinity();
  double to_ms = std::numeric_limits<double>::infinity();
  bool align = false;             ///< Shift the result in time, so that the upstrokes coincide.
  std::vector<double> line = {};  ///< Empty, or two points: compare along the line through them.
  std::string columns_a = {}, columns_b = {};  ///< As parse_foreign_table takes them.
  bool keep_values = false;                    ///< For the picture.
};

struct ColumnComparison {
  std::string name;
  std::size_t pairs = 0;     ///< Of finite numbers.
  std::size_t both_nan = 0;  ///< Neither agreement nor difference.
  std::size_t apart = 0;     ///< Beyond the tolerance, nan on one side, or different text.
  double largest = 0;        ///< |a - b| over the finite pairs.
  std::string largest_at;
  std::string first_apart;                        ///< The place and both values.
  double reference_error = TableCell().number;    ///< The largest of NAME_error, or NaN.
  std::vector<double> places, result, reference;  ///< The pairs, if they are to be kept.
};

struct TableComparison {
  std::string name, method;
  std::string axis;                   ///< What the columns' `places` are: a key column, or "row".
  std::vector<std::string> readings;  ///< How columns were renamed, converted or shifted.
  std::vector<ColumnComparison> columns;
  std::vector<std::string> notes;    ///< What was on one side only and may be.
  std::vector<std::string> missing;  ///< What was on one side only and may not be.
};

struct Comparison {
  std::string heading;
  std::string result_name, reference_name;  ///< As in "A: mine.csv".
  std::vector<TableComparison> tables;

  /// Why it fails; empty if it passes.
  std::string failure() const;
  bool passed() const { return failure().empty(); }
  std::string report() const;
  /// Both sides and their difference, first of the columns that differ. Needs `keep_values`.
  Plot picture() const;
};

/// B is the reference, unless only A has error estimates (columns NAME_error). What the reference
/// holds must be on the other side too.
Comparison compare_tables(const Table& a, const Table& b, const CompareOptions& options);
/// Two files, two folders, or a file and the file of that name in a folder. A path may start
/// with "built-in:".
Comparison compare_paths(const std::string& a, const std::string& b, const CompareOptions& options);

}  // namespace fibrowave
