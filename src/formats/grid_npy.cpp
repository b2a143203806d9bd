// A grid from a file of numpy.save: a mark, a version, the length of a header, the header as a
// Python dictionary, and then the numbers.
#include <algorithm>
#include <cmath>

#include "fibrowave/error.hpp"
#include "formats/grid_readers.hpp"
#include "formats/number.hpp"
#include "formats/text.hpp"
#include "numerics/elementary.hpp"

namespace fibrowave {
namespace {

/// The text of a key's value in the header: what is in its quotes or brackets, or a bare word.
std::string npy_entry(std::string_view header, const std::string& key, const std::string& name) {
  const std::size_t colon = header.find(':', header.find("'" + key + "'"));
  const std::size_t first = header.find_first_not_of(": ", colon);
  if (first == std::string_view::npos)
    throw InputError(name + " is damaged: its header has no " + key);
  const bool enclosed = header[first] == '\'' || header[first] == '(';
  header.remove_prefix(first + enclosed);
  return trim(header.substr(0, header.find_first_of(enclosed ? "')" : ",}")));
}

/// The rows and columns. Further axes may only have length 1, and a plain list is one row.
std::vector<std::uint64_t> npy_shape(const std::string& text, const std::string& name) {
  std::vector<std::uint64_t> shape;
  for (const std::string& part : split(replace_all(text, "L", ""), ',')) {  // Python 2 wrote 3L
    if (trim(part).empty()) continue;
    const double length = parse_number(part).value_or(-1);
    if (!(length >= 0 && length < 1e18 && length == std::floor(length)))
      throw InputError(name + " is damaged: its shape is " + in_quotes(text));
    shape.push_back(static_cast<std::uint64_t>(length));
  }
  for (std::size_t axis = shape.size(); axis-- > 0;)
    if (shape.size() > 2 && shape[axis] == 1) shape.erase(shape.begin() + axis);
  if (shape.size() > 2)
    throw InputError(name + " has the shape " + in_quotes(text) + ", but a map has two axes; " +
                     "save one slice or channel of it, such as a[:, :, 0]");
  shape.insert(shape.begin(), 2 - shape.size(), 1);
  return shape;
}

/// An IEEE 754 number of 2, 4 or 8 bytes; anything that is not finite gives NaN.
double npy_real(std::uint64_t bits, std::size_t bytes) {
  const int fraction_bits = bytes == 2 ? 10 : bytes == 4 ? 23 : 52;
  const int top_exponent = bytes == 2 ? 31 : bytes == 4 ? 255 : 2047;
  const std::uint64_t one = std::uint64_t{1} << fraction_bits;
  const auto exponent = static_cast<int>(bits >> fraction_bits & top_exponent);
  if (exponent == top_exponent) return no_value;
  const double size = std::ldexp(static_cast<double>(bits % one + (exponent > 0 ? one : 0)),
                                 std::max(exponent, 1) - top_exponent / 2 - fraction_bits);
  return bits >> (8 * bytes - 1) != 0 && size > 0 ? -size : size;
}

double npy_number(std::uint64_t bits, char kind, std::size_t bytes) {
  if (kind == 'f') return npy_real(bits, bytes);
  const std::uint64_t sign = std::uint64_t{1} << (8 * bytes - 1);
  return kind == 'i' && bits >= sign ? -static_cast<double>(sign - (bits - sign))
                                     : static_cast<double>(bits);
}

}  // namespace

GridFile parse_npy_grid(std::string_view bytes, const std::string& name) {
  if (bytes.size() < 12) throw InputError(name + " is damaged: it was cut short");
  if (bytes[6] < 1 || bytes[6] > 3) throw InputError(name + " has an unknown version of .npy");
  const std::size_t start = bytes[6] == 1 ? 10 : 12;
  const std::uint64_t length = unsigned_in(bytes.substr(8, start - 8), false);
  if (length > bytes.size() - start) throw InputError(name + " is damaged: it was cut short");
  const std::string header = replace_all(bytes.substr(start, length), "\"", "'");
  const std::string_view data = bytes.substr(start + length);

  const std::string type = npy_entry(header, "descr", name);  // such as <f8
  const std::vector<std::string> known = {"b1", "u1", "u2", "u4", "u8", "i1",
                                          "i2", "i4", "i8", "f2", "f4", "f8"};
  if (type.size() != 3 || std::count(known.begin(), known.end(), type.substr(1)) == 0 ||
      (type[0] != '<' && type[0] != '>' && type[2] != '1'))
    throw InputError(name + " holds values of the type " + in_quotes(type) +
                     "; a map needs plain numbers, so save a.astype(float)");
  const std::size_t width = type[2] - '0';
  const std::string order = npy_entry(header, "fortran_order", name);
  if (order != "True" && order != "False")
    throw InputError(name + " is damaged: its fortran_order is " + in_quotes(order));
  const std::vector<std::uint64_t> shape = npy_shape(npy_entry(header, "shape", name), name);

  const bool single_bytes = width == 1 && type[1] != 'i', by_columns = order == "True";
  GridFile grid = empty_grid(shape[1], shape[0], single_bytes ? 1 : 8, name);
  grid.extension = ".npy";
  if (data.size() != grid.size() * width)
    throw InputError(name + " is damaged: its shape needs " + std::to_string(grid.size() * width) +
                     " bytes of numbers, but it has " + std::to_string(data.size()));
  grid.samples.reserve(single_bytes ? grid.size() : 0);
  grid.values.reserve(single_bytes ? 0 : grid.size());
  for (std::size_t row = 0; row < grid.rows; ++row) {
    for (std::size_t column = 0; column < grid.columns; ++column) {
      const std::size_t at = by_columns ? column * grid.rows + row : row * grid.columns + column;
      const std::uint64_t bits = unsigned_in(data.substr(at * width, width), type[0] == '>');
      if (single_bytes) {
        grid.samples.push_back(static_cast<std::uint8_t>(type[1] == 'b' ? bits != 0 : bits));
        continue;
      }
      grid.values.push_back(npy_number(bits, type[1], width));
      if (std::isnan(grid.values.back()))
        throw InputError(name + ": the value at [" + std::to_string(row) + ", " +
                         std::to_string(column) + "] is not a finite number");
    }
  }
  return grid;
}

}  // namespace fibrowave
