// Compares two results: CSV files, or folders of them. docs/files.md gives the rules.
#pragma once

#include <string>
#include <vector>

#include "formats/table.hpp"

namespace fibrowave {

/// Two values agree if |a - b| <= absolute + relative max(|a|, |b|).
struct CompareOptions {
  double absolute = 0, relative = 0;
  bool common_only = false;  ///< What is on one side only is reported, but is no failure.
};

struct ColumnComparison {
  std::string name;
  std::size_t pairs = 0;     ///< Of finite numbers.
  std::size_t both_nan = 0;  ///< Neither agreement nor difference.
  std::size_t apart = 0;     ///< Beyond the tolerance, nan on one side, or different text.
  double largest = 0;        ///< |a - b| over the finite pairs.
  std::string largest_at;
  std::string first_apart;                      ///< The place and both values.
  double reference_error = TableCell().number;  ///< The largest of NAME_error, or NaN.
};

struct TableComparison {
  std::string name, method;
  std::vector<ColumnComparison> columns;
  std::vector<std::string> notes;    ///< What was on one side only and may be.
  std::vector<std::string> missing;  ///< What was on one side only and may not be.
};

struct Comparison {
  std::string heading;
  std::vector<TableComparison> tables;

  /// Why it fails; empty if it passes.
  std::string failure() const;
  bool passed() const { return failure().empty(); }
  std::string report() const;
};

/// B is the reference, unless only A has error estimates (columns NAME_error). What the reference
/// holds must be on the other side too.
Comparison compare_tables(const Table& a, const Table& b, const CompareOptions& options);
/// Two files, two folders, or a file and the file of that name in a folder.
Comparison compare_paths(const std::string& a, const std::string& b, const CompareOptions& options);

}  // namespace fibrowave
