// A grid from a grey Netpbm image, plain (P2) or raw (P5).
#include <algorithm>
#include <cmath>
#include <cstdint>

#include "fibrowave/error.hpp"
#include "formats/grid_readers.hpp"
#include "formats/number.hpp"
#include "formats/text.hpp"
#include "platform/files.hpp"

namespace fibrowave {
namespace {

bool is_pgm_blank(char c) { return c == ' ' || (c >= '\t' && c <= '\r'); }

class PgmReader {
 public:
  PgmReader(std::string_view bytes, const std::string& name) : bytes_(bytes), name_(name) {}

  GridFile read() {
    const bool raw = bytes_[1] == '5';
    if (!raw && bytes_[1] != '2') fail("of the Netpbm images only PGM can be read; save it as PNG");
    const std::uint64_t columns = number("the width", 1, max_input_bytes);
    const std::uint64_t rows = number("the height", 1, max_input_bytes);
    const std::uint64_t white = number("the largest grey value", 1, 65535);
    const std::size_t depth = white > 255 ? 2 : 1;
    const std::uint64_t needed = columns * rows * (raw ? depth : 1);
    const std::string size = std::to_string(columns) + " x " + std::to_string(rows) + " pixels";
    if (raw) skip_header_end(needed);
    if (at_ + needed > bytes_.size()) fail("the file is too short for " + size);

    GridFile grid = empty_grid(columns, rows, depth, name_);
    grid.is_image = true;
    grid.extension = ".pgm";
    grid.white = static_cast<std::uint32_t>(white);
    grid.samples.resize(grid.size() * depth);
    if (raw && at_ + needed < bytes_.size() && is_pgm_blank(bytes_[at_]))
      grid.notes.push_back(name_ + ": the file is longer than " + size + " need; if the blank " +
                           "after its header is not a pixel, all pixels are shifted");
    for (std::size_t row = grid.rows; row-- > 0;) {
      for (std::size_t i = row * grid.columns; i < (row + 1) * grid.columns; ++i) {
        const std::uint64_t grey =
            raw ? unsigned_in(bytes_.substr(at_, depth)) : number("a pixel", 0, white);
        if (raw) at_ += depth;
        if (grey > white) fail("a pixel is above the largest grey value, " + std::to_string(white));
        grid.samples[depth * i] = static_cast<std::uint8_t>(grey >> 8);
        grid.samples[depth * i + depth - 1] = static_cast<std::uint8_t>(grey);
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

  /// One blank ends the header of a raw image. A comment may come before it, and then it is the
  /// end of that line. Windows may have made it two.
  void skip_header_end(std::uint64_t raster_bytes) {
    if (bytes_.substr(at_, 1) == "#")
      at_ = std::min(bytes_.find_first_of("\r\n", at_), bytes_.size());
    at_ += bytes_.substr(at_, 2) == "\r\n" && bytes_.size() - at_ == raster_bytes + 2 ? 2 : 1;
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

}  // namespace

char netpbm_kind(std::string_view bytes) {
  const bool marked = bytes.size() > 2 && bytes[0] == 'P' && is_digit(bytes[1]) &&
                      (is_pgm_blank(bytes[2]) || bytes[2] == '#');
  return marked ? bytes[1] : '\0';
}

GridFile parse_pgm_grid(std::string_view bytes, const std::string& name) {
  return PgmReader(bytes, name).read();
}

}  // namespace fibrowave
