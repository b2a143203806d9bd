// A grid from CSV. A gap or a label must never shift the values silently: what is surely a gap is
// refused, what is surely a label is dropped, and what could be either gets a note.
#include <algorithm>
#include <array>
#include <cmath>

#include "fibrowave/error.hpp"
#include "formats/csv_records.hpp"
#include "formats/grid_readers.hpp"
#include "formats/number.hpp"
#include "formats/text.hpp"
#include "platform/process.hpp"

namespace fibrowave {
namespace {

constexpr const char* label_advice = "; from pandas, write a map with header=False, index=False";

/// Whether the numbers could be labels: 0 and 1, three or more in equal steps, or five or more that
/// only rise or only fall.
bool looks_like_labels(const std::vector<double>& line) {
  if (line.size() < 3) return line == std::vector<double>{0, 1};
  const double first = line[1] - line[0];
  for (std::size_t k = 1; k < line.size(); ++k) {
    const double step = (line[k] - line[k - 1]) / first;
    if (!(line.size() < 5 ? std::fabs(step - 1) < 0.02 : step > 0)) return false;
  }
  return true;
}

/// Whether the first of three rows or columns is unlike the others in looking like labels. In a map
/// with a gradient they all do, and each is about as far from the one before.
bool heads_other_lines(const std::array<std::vector<double>, 3>& lines) {
  const auto& [first, second, third] = lines;
  // The corner may hold anything where rows and columns both have labels.
  const bool labels = looks_like_labels(first) ||
                      (first.size() > 4 && looks_like_labels({first.begin() + 1, first.end()}));
  if (second.empty() || !labels) return false;
  if (!looks_like_labels(second) && !looks_like_labels({second.begin() + 1, second.end()}))
    return true;
  double jump = 0, next_jump = 0;
  for (std::size_t k = 0; k < first.size(); ++k) {
    jump += std::fabs(second[k] - first[k]);
    if (!third.empty()) next_jump += std::fabs(third[k] - second[k]);
  }
  return jump > 3 * next_jump;
}

/// Whether one column stays the same while another runs through its values, again and again, as the
/// coordinates in a list of points do.
bool are_coordinates(const std::vector<double>& slow, const std::vector<double>& fast) {
  std::size_t period = 1;
  while (period < slow.size() && slow[period] == slow[0]) ++period;
  if (period < 2 || period >= slow.size() || slow.size() % period != 0) return false;
  for (std::size_t k = 1; k < slow.size(); ++k)
    if (fast[k] != fast[k % period] || fast[k] == fast[k - 1] ||
        (slow[k] == slow[k - 1]) == (k % period == 0))
      return false;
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

bool starts_name(char c) { return ((c | 32) >= 'a' && (c | 32) <= 'z') || (c & 0x80) != 0; }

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
                             (!starts_name(first[0]) || means_no_value(first) ||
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
      if (!std::isfinite(row_.cells[k].number)) refuse_cell(k);
      grid_.values.push_back(row_.cells[k].number);
    }
    ++grid_.rows;
  }

  void refuse_cell(std::size_t k) const {
    try {
      require_number(row_.empty[k] ? "" : row_.cells[k].str(), "column " + std::to_string(k + 1));
    } catch (const InputError& error) {
      const bool corner = k == 0 && grid_.rows == 0;
      fail(row_.line, error.what() + (corner ? ". A map holds values only, without labels" +
                                                   std::string(label_advice)
                                             : ""));
    }
  }

  /// The first three rows, or columns; any that the grid lacks is empty.
  std::array<std::vector<double>, 3> first_lines(bool columns) const {
    std::array<std::vector<double>, 3> lines;
    const std::size_t across = grid_.columns;
    for (std::size_t line = 0; line < std::min<std::size_t>(3, columns ? across : grid_.rows);
         ++line)
      for (std::size_t k = 0; k < (columns ? grid_.rows : across); ++k)
        lines[line].push_back(grid_.values[columns ? k * across + line : line * across + k]);
    return lines;
  }

  /// Labels without an empty corner cannot be told from values for sure, so they stay.
  void note_labels(std::size_t top) {
    const auto columns = first_lines(true);
    if (grid_.columns >= 3 && grid_.columns <= 4 && grid_.rows >= 6 &&
        (are_coordinates(columns[0], columns[1]) || are_coordinates(columns[1], columns[0])))
      return note(top,
                  "the first two columns look like the coordinates in a list of points, but "
                  "are read as values; a map has a row per y and a column per x");
    if (numbered_) return;
    const std::string advice =
        " looks like labels or positions, but is read as values" + std::string(label_advice);
    if (heads_other_lines(first_lines(false))) note(top, "the first row" + advice);
    if (heads_other_lines(columns)) note(top, "the first column" + advice);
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
