// A table of numbers and text, and its CSV form.
#pragma once

#include <limits>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace fibrowave {

/// A number or a text. Empty text is no value, like nan.
struct TableCell {
  double number = std::numeric_limits<double>::quiet_NaN();
  std::string text;

  TableCell() = default;
  template <class Number, class = std::enable_if_t<std::is_arithmetic_v<Number>>>
  TableCell(Number value) : number(static_cast<double>(value)) {}
  TableCell(std::string value) : text(std::move(value)) {}
  TableCell(const char* value) : text(value) {}

  bool is_text() const { return !text.empty(); }
  /// The text, or the number with all its digits.
  std::string str() const;
};
using TableRow = std::vector<TableCell>;

/// Columns are found by name, whatever the letter case. Asking for one that is not there, or for a
/// number where there is text, is an InputError.
struct Table {
  std::vector<std::string> columns;
  std::vector<TableRow> rows;
  std::string source;              ///< The file, if it was read from one.
  std::vector<std::size_t> lines;  ///< The line of each row in that file.

  Table() = default;
  explicit Table(std::vector<std::string> names) : columns(std::move(names)) {}

  /// The row must have a cell for each column.
  void add_row(TableRow row);
  std::optional<std::size_t> find_column(std::string_view name) const;
  std::size_t column(std::string_view name) const;
  double number(std::size_t row, std::string_view name) const;
  std::vector<double> numbers(std::string_view name) const;
  std::string text(std::size_t row, std::string_view name) const;
  /// "file:line", for messages.
  std::string where(std::size_t row) const;

  std::string csv() const;
};

/// The rows in which `column` holds `value`.
Table rows_with(const Table& table, const std::string& column, const TableCell& value);

/// One line of CSV with its LF, for files written a row at a time. Text that a spreadsheet would
/// run as a formula gets a leading apostrophe, which parse_table takes off again.
std::string csv_row(const TableRow& cells);
std::string csv_header(const std::vector<std::string>& names);
std::string csv_numbers(const std::vector<double>& numbers);

/// Reads CSV in the forms that docs/formats.md lists. What is malformed or ambiguous is an
/// InputError with `name`, the line and the cause.
Table parse_table(std::string_view bytes, const std::string& name);
Table read_table(const std::string& path);

}  // namespace fibrowave
