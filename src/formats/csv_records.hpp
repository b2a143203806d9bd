// The rows of a CSV file as people save it, before anything is known of headers. Tables and grids
// are both read through this.
#pragma once

#include <memory>

#include "formats/table.hpp"

namespace fibrowave {

constexpr std::size_t max_csv_cells = 50'000'000;

struct CsvRecord {
  std::size_t line = 0;
  TableRow cells;         ///< Numbers, where the text is one.
  std::size_t width = 0;  ///< Cells up to the last that is not empty; 0 in a row such as ",,,".
  std::size_t filled = 0, numbers = 0;
  std::vector<bool> empty;  ///< Tells a cell with nothing in it from one that says nan.
  std::size_t blank_lines_above = 0;
};

/// Finds the encoding, the separator and the decimal mark, and then gives one row at a time.
class CsvReader {
 public:
  CsvReader(std::string_view bytes, const std::string& name, std::size_t max_cells = max_csv_cells);
  ~CsvReader();

  /// Passes over blank lines and comments, and returns false at the end.
  bool next(CsvRecord& record);
  /// The last comment above the first row, split like a row.
  const CsvRecord& comment() const { return comment_; }
  /// The last row that holds anything.
  const CsvRecord& last() const { return last_; }
  /// About the number of cells in the file; at most one too few.
  std::size_t cells() const { return cells_; }

 private:
  class Scanner;
  static char find_separator(std::string_view text);
  void survey(const std::string& name);
  CsvRecord record_of(const std::vector<std::string>& fields, std::size_t line) const;

  std::string text_;
  char separator_;
  std::size_t cells_ = 0;
  bool decimal_commas_ = false;
  CsvRecord comment_, last_;
  std::unique_ptr<Scanner> scanner_;
};

/// A whole file, for a reader that must look ahead or change rows before they make a table.
struct CsvRecords {
  std::vector<CsvRecord> rows;  ///< Without empty rows and comments.
  CsvRecord comment;            ///< The last comment above the first row, split like a row.
};
CsvRecords parse_csv_records(std::string_view bytes, const std::string& name);
Table table_of_records(CsvRecords records, const std::string& name);

/// Whether the text is another program's word for no value, such as NA.
bool means_no_value(const std::string& text);

/// Whether a spreadsheet would take the text for a formula, once any leading apostrophes are gone.
bool looks_like_formula(std::string_view text);

}  // namespace fibrowave
