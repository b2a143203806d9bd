#include "formats/grid_file.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>

#include "fibrowave/error.hpp"
#include "formats/csv_records.hpp"
#include "formats/number.hpp"
#include "formats/text.hpp"
#include "platform/files.hpp"

namespace fibrowave {
namespace {

bool is_pgm_blank(char c) { return c == ' ' || (c >= '\t' && c <= '\r'); }

/// The digit after the P of a Netpbm image, or 0.
char netpbm_kind(std::string_view bytes) {
  const bool marked = bytes.size() > 2 && bytes[0] == 'P' && is_digit(bytes[1]) &&
                      (is_pgm_blank(bytes[2]) || bytes[2] == '#');
  return marked ? bytes[1] : '\0';
}

class PgmReader {
 public:
  PgmReader(std::string_view bytes, const std::string& name) : bytes_(bytes), name_(name) {}

  GridFile read() {
    const bool raw = bytes_[1] == '5';
    if (!raw && bytes_[1] != '2') fail("only grey images (PGM, P2 or P5) can be read; convert it");
    const std::uint64_t columns = number("the width", 1, max_input_bytes);
    const std::uint64_t rows = number("the height", 1, max_input_bytes);
    const std::uint64_t white = number("the largest grey value", 1, 65535);
    const std::uint64_t depth = raw && white > 255 ? 2 : 1, needed = columns * rows * depth;
    const std::string size = std::to_string(columns) + " x " + std::to_string(rows) + " pixels";
    if (raw) at_ += bytes_.substr(at_, 2) == "\r\n" && bytes_.size() - at_ == needed + 2 ? 2 : 1;
    if (at_ + needed > bytes_.size()) fail("the file is too short for " + size);

    GridFile grid{static_cast<std::size_t>(columns), static_cast<std::size_t>(rows), {}, true};
    grid.values.resize(grid.columns * grid.rows);
    for (std::size_t row = grid.rows; row-- > 0;) {
      for (std::size_t column = 0; column < grid.columns; ++column) {
        std::uint64_t grey = raw ? 0 : number("a pixel", 0, white);
        for (std::size_t k = 0; raw && k < depth; ++k)
          grey = grey << 8 | static_cast<unsigned char>(bytes_[at_++]);
        if (grey > white) fail("a pixel is above the largest grey value, " + std::to_string(white));
        grid.values[row * grid.columns + column] = static_cast<double>(grey) / white;
      }
    }
    if (!raw) skip_gap();
    if (at_ < bytes_.size() && !(bytes_.size() - at_ <= 2 && trim(bytes_.substr(at_)).empty()))
      fail("the file holds more than " + size);
    return grid;
  }

 private:
  [[noreturn]] void fail(const std::string& cause) const {
    const std::string_view before = bytes_.substr(0, at_);
    const std::string line = std::to_string(std::count(before.begin(), before.end(), '\n') + 1);
    throw InputError(name_ + (bytes_[1] == '2' ? ":" + line : "") + ": " + cause);
  }

  void skip_gap() {
    for (bool comment = false; at_ < bytes_.size(); ++at_) {
      const char c = bytes_[at_];
      comment = c == '#' || (comment && c != '\n' && c != '\r');
      if (!comment && !is_pgm_blank(c)) break;
    }
  }

  std::uint64_t number(const char* what, std::uint64_t least, std::uint64_t most) {
    skip_gap();
    const std::size_t start = at_;
    while (at_ < bytes_.size() && !is_pgm_blank(bytes_[at_]) && bytes_[at_] != '#') ++at_;
    const std::string_view word = bytes_.substr(start, at_ - start);
    if (word.empty()) fail(std::string("the file ends where ") + what + " should be");
    const double value = parse_number(word).value_or(-1);
    if (!(value >= least && value <= most && value == std::floor(value)))
      fail(what + (" must be a whole number from " + std::to_string(least)) + " to " +
           std::to_string(most) + ", not " + in_quotes(word));
    return static_cast<std::uint64_t>(value);
  }

  std::string_view bytes_;
  const std::string& name_;
  std::size_t at_ = 2;
};

/// Whether a header says that the first column holds positions or labels, not values.
bool heads_label_column(const CsvRecord& header, std::size_t first) {
  if (header.empty[first]) return true;
  const std::string word = lower(header.cells[first].text);
  for (const char* label : {"x", "y", "x_mm", "y_mm", "y/x", "y\\x", "row", "index"})
    if (word == label) return true;
  return false;
}

GridFile parse_csv_grid(std::string_view bytes, const std::string& name) {
  const std::vector<CsvRecord> rows = parse_csv_records(bytes, name).rows;
  const auto where = [&](const CsvRecord& row) { return name + ":" + std::to_string(row.line); };
  // A title or header has no number, or starts with text and is narrower than the grid. Any other
  // row is data, so a slip in the first row is reported and not skipped.
  const auto top = std::find_if(rows.begin(), rows.end(), [&](const CsvRecord& row) {
    return row.numbers > 0 && !(row.cells[0].is_text() && row.width < rows.back().width);
  });
  if (top == rows.end()) throw InputError(name + " holds no row of numbers");
  std::size_t first = 0;  // empty columns to the left of the grid are passed over
  while (std::all_of(top, rows.end(), [&](const CsvRecord& row) { return row.empty[first]; }))
    ++first;
  if (top != rows.begin()) {
    const CsvRecord& header = top[-1];
    if (header.width == top->width && header.width > first + 1 && heads_label_column(header, first))
      throw InputError(where(header) + ": by this header the first column holds positions or " +
                       "labels; a map holds values only, with a row per y and a column per x");
  }

  GridFile grid{top->width - first, static_cast<std::size_t>(rows.end() - top), {}, false};
  for (auto row = top; row != rows.end(); ++row) {
    for (std::size_t k = first; k < row->width; ++k) {
      const TableCell& cell = row->cells[k];
      if (!std::isfinite(cell.number))
        require_number(row->empty[k] ? "" : cell.str(),
                       where(*row) + ": column " + std::to_string(k + 1));
      grid.values.push_back(cell.number);
    }
    if (row->width != top->width)
      throw InputError(where(*row) + ": this row has " + std::to_string(row->width - first) +
                       " values, but line " + std::to_string(top->line) + " has " +
                       std::to_string(grid.columns));
  }
  return grid;
}

}  // namespace

GridFile parse_grid(std::string_view bytes, const std::string& name) {
  for (const char* mark : {"\x89PNG", "\xFF\xD8\xFF", "GIF8", "II*"})
    if (starts_with(bytes, mark))
      throw InputError(name + " is an image, but not a PGM; export it as a grey PGM");
  if (netpbm_kind(bytes) > '2') return PgmReader(bytes, name).read();
  const std::string text = decode_text(bytes, name), body = trim(text);
  if (netpbm_kind(body)) return PgmReader(body, name).read();
  return parse_csv_grid(text, name);
}

GridFile read_grid(const std::string& path) { return parse_grid(read_file(path), path); }

}  // namespace fibrowave
