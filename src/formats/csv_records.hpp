// The rows of a CSV file as people save it, before anything is known of headers. Tables and grids
// are both read through this.
#pragma once

#include "formats/table.hpp"

namespace fibrowave {

constexpr std::size_t max_csv_cells = 50'000'000;

struct CsvRecord {
  std::size_t line = 0;
  TableRow cells;         ///< Numbers, where the text is one.
  std::size_t width = 0;  ///< Cells up to the last that is not empty.
  std::size_t filled = 0, numbers = 0;
  std::vector<bool> empty;  ///< Tells a cell with nothing in it from one that says nan.
};

struct CsvRecords {
  std::vector<CsvRecord> rows;  ///< Without blank rows and comments.
  CsvRecord comment;            ///< The last comment above the first row, split like a row.
};

/// Finds the encoding, the separator and the decimal mark.
CsvRecords parse_csv_records(std::string_view bytes, const std::string& name,
                             std::size_t max_cells = max_csv_cells);

/// Whether a spreadsheet would take the text for a formula, once any leading apostrophes are gone.
bool looks_like_formula(std::string_view text);

}  // namespace fibrowave
