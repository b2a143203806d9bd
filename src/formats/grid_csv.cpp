// A grid from CSV. A gap or a label must never shift the values silently: what is surely a gap is
// refused, what is surely a label is dropped, and what could be either gets a note.
#include <algorithm>
#include <cmath>

#include "fibrowave/error.hpp"
#include "formats/csv_records.hpp"
#include "formats/grid_readers.hpp"
#include "formats/number.hpp"
#include "formats/text.hpp"
#include "platform/process.hpp"

namespace fibrowave {
namespace {

/// Whether at(0), at(1), ... could be labels: 0 and 1, or three or more in equal steps.
template <class At>
bool looks_like_labels(std::size_t count, At at) {
  if (count < 3) return count == 2 && at(0) == 0 && at(1) == 1;
  const double step = at(1) - at(0);
  for (std::size_t k = 1; k < count; ++k)
    if (!(std::fabs(at(k) - at(k - 1) - step) < 0.02 * std::fabs(step))) return false;
  return true;
}

/// Whether the cells after an empty corner are what pandas or R write: names, or a count from 0
/// or 1.
bool heads_numbered_rows(const CsvRecord& row) {
  if (row.width < 2 || !row.empty[0] || row.filled != row.width - 1) return false;
  const double first = row.cells[1].number;
  for (std::size_t k = 1; row.numbers > 0 && k < row.width; ++k)
    if ((first != 0 && first != 1) || row.cells[k].number != first + (k - 1)) return false;
  return true;
}

class CsvGridReader {
 public:
  CsvGridReader(std::string_view bytes, const std::string& name) : csv_(bytes, name), name_(name) {}

  GridFile read() {
    find_top();
    const std::size_t width = row_.width, top = row_.line;
    grid_ = empty_grid(width - numbered_, 1, 0, name_);
    grid_.rows = 0;
    require_memory_for_cells();
    if (left_out_ != 0) note(left_out_, "this row has no numbers and is left out of the map");
    std::size_t spacing = 0;  // the blank lines between two rows
    do {
      if (row_.width == 0) {
        if (row_.line < csv_.last().line) fail(row_.line, "this row of the map is empty");
        note(row_.line, "this row is empty and is left out of the map");
        break;
      }
      if (grid_.rows == 1) spacing = row_.blank_lines_above;
      if (grid_.rows > 0) check_spacing(spacing);
      take_values();
      if (row_.width != width)
        fail(row_.line, "this row has " + std::to_string(row_.width - numbered_) +
                            " values, but line " + std::to_string(top) + " has " +
                            std::to_string(grid_.columns));
      if (row_.cells.size() > width && grid_.rows == 1)
        note(row_.line, "column " + std::to_string(width + 1) + " is empty and is left out");
    } while (csv_.next(row_));
    note_labels(top);
    return std::move(grid_);
  }

 private:
  std::string place(std::size_t line) const { return name_ + ":" + std::to_string(line) + ": "; }
  [[noreturn]] void fail(std::size_t line, const std::string& cause) const {
    throw InputError(place(line) + cause);
  }
  void note(std::size_t line, const std::string& text) {
    grid_.notes.push_back(place(line) + text);
  }

  void require_memory_for_cells() {
    require_memory(8.0 * csv_.cells(), name_ + ", of " + std::to_string(csv_.cells()) + " cells,");
    grid_.values.reserve(csv_.cells() + 1);
  }

  /// Moves to the first row of values. A title or header has no number, or starts with text and is
  /// narrower than the grid. Any other row is data, so a slip in it is reported and not skipped.
  void find_top() {
    CsvRecord header;
    for (;; header = row_) {
      if (!csv_.next(row_)) throw InputError(name_ + " holds no row of numbers");
      const bool narrow = row_.width < csv_.last().width;
      const bool corner =
          !numbered_ && !narrow && !csv_.last().empty[0] && heads_numbered_rows(row_);
      if (!corner && row_.numbers > 0 && !(row_.cells[0].is_text() && narrow)) break;
      numbered_ = corner;
      // A header's names differ from each other and start with a letter; NA,NA and 2 mm do not.
      const std::string& first = row_.cells[0].text;
      const bool like_data = !narrow && !corner &&
                             (is_digit(first[0]) || means_no_value(first) ||
                              (row_.width > 1 && first == row_.cells[1].text));
      left_out_ = like_data || row_.width == 0 ? row_.line : narrow ? left_out_ : 0;
    }
    if (header.width != row_.width) numbered_ = false;
    if (header.width != row_.width || header.width < 2 || numbered_) return;
    const std::string word = lower(header.cells[0].text);
    for (const char* label : {"x", "y", "x_mm", "y_mm", "y/x", "y\\x", "row", "index"})
      if (word == label)
        fail(header.line,
             "by this header the first column holds positions or labels; a map holds "
             "values only, with a row per y and a column per x");
  }

  /// Some programs put a blank line after every row. Any other could be a row that went missing.
  void check_spacing(std::size_t spacing) {
    if (row_.blank_lines_above == 0 && spacing == 0) return;
    if (grid_.rows == 1) first_blank_ = row_.line - 1;
    const bool only_gap = grid_.rows == 1 && row_.line == csv_.last().line;
    if ((row_.blank_lines_above == spacing && !only_gap) || noted_blank_) return;
    const std::size_t line = row_.blank_lines_above > spacing ? row_.line - 1 : first_blank_;
    if (grid_.columns == 1) fail(line, "this row of the map is empty");
    note(line, "this blank line is skipped; if it stands for a row, the map is stretched");
    noted_blank_ = true;
  }

  void take_values() {
    if (numbered_) {
      const double label = row_.cells[0].number;
      if (grid_.rows == 0) first_label_ = label == 1 ? 1 : 0;
      if (label != first_label_ + grid_.rows)
        fail(row_.line,
             "the header starts with an empty cell, so column 1 must number the rows, "
             "but here it is not " +
                 format_number(first_label_ + grid_.rows) +
                 "; a number or a row is missing, or the column holds positions");
    }
    for (std::size_t k = numbered_; k < row_.width; ++k) {
      const TableCell& cell = row_.cells[k];
      if (!std::isfinite(cell.number))
        require_number(row_.empty[k] ? "" : cell.str(),
                       place(row_.line) + "column " + std::to_string(k + 1));
      grid_.values.push_back(cell.number);
    }
    ++grid_.rows;
  }

  /// Labels without an empty corner cannot be told from values for sure, so they stay. They are
  /// likely where the first row or column runs in equal steps and the second does not.
  void note_labels(std::size_t top) {
    const auto labels = [&](std::size_t count, std::size_t along, std::size_t across) {
      const auto in_line = [&](std::size_t line, std::size_t skip) {
        return looks_like_labels(count - skip, [&](std::size_t k) {
          return grid_.values[line * across + (k + skip) * along];
        });
      };
      // The corner may hold anything where rows and columns both have labels.
      return count < grid_.size() && (in_line(0, 0) || (count > 4 && in_line(0, 1))) &&
             !in_line(1, 0);
    };
    const std::string advice =
        " runs in equal steps like labels or positions, but is read as values; from pandas, write "
        "a map with header=False, index=False";
    if (!numbered_ && labels(grid_.columns, 1, grid_.columns)) note(top, "the first row" + advice);
    if (!numbered_ && labels(grid_.rows, grid_.columns, 1)) note(top, "the first column" + advice);
  }

  CsvReader csv_;
  const std::string& name_;
  CsvRecord row_;
  GridFile grid_;
  bool numbered_ = false;  ///< The first column numbers the rows.
  bool noted_blank_ = false;
  double first_label_ = 0;
  std::size_t left_out_ = 0, first_blank_ = 0;  ///< Lines, or 0.
};

}  // namespace

GridFile parse_csv_grid(std::string_view bytes, const std::string& name) {
  return CsvGridReader(bytes, name).read();
}

}  // namespace fibrowave
