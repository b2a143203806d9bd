// PNG (RFC 2083) around zlib (RFC 1950) around one block of deflate with fixed codes (RFC 1951).
#include "plot/png.hpp"

#include <algorithm>
#include <cstdint>
#include <vector>

#include "formats/checksums.hpp"
#include "numerics/elementary.hpp"

namespace fibrowave {
namespace {

constexpr int heat_levels = 254;  // the next two indices are for NaN and for a blank

class DeflateWriter {
 public:
  std::string bytes;

  /// Lowest bit first.
  void bits(std::size_t value, int count) {
    for (int k = 0; k < count; ++k, ++used_) {
      if (used_ % 8 == 0) bytes += '\0';
      bytes.back() = static_cast<char>(bytes.back() | (value >> k & 1) << used_ % 8);
    }
  }

  /// A byte, 256 for the end, or above that a length.
  void symbol(std::size_t s) {
    if (s < 144) return code(0x30 + s, 8);
    if (s < 256) return code(0x190 + s - 144, 9);
    if (s < 280) return code(s - 256, 7);
    code(0xC0 + s - 280, 8);
  }

  /// Repeats 3 to 257 bytes from `distance` back. Each is sent as its leading bits, then the rest.
  void repeat(std::size_t length, std::size_t distance) {
    int extra = 0;
    while ((length - 3) >> extra >= 8) ++extra;
    symbol(257 + 4 * extra + ((length - 3) >> extra));
    bits(length - 3, extra);
    for (extra = 0; (distance - 1) >> extra >= 4;) ++extra;
    code(2 * extra + ((distance - 1) >> extra), 5);
    bits(distance - 1, extra);
  }

 private:
  void code(std::size_t value, int count) {
    while (count-- > 0) bits(value >> count, 1);
  }
  std::size_t used_ = 0;
};

std::string png_word(std::size_t value) {
  std::string bytes;
  for (int shift = 24; shift >= 0; shift -= 8) bytes += static_cast<char>(value >> shift);
  return bytes;
}

/// A picture of a field repeats the pixel to the left or one nearly above, so only those are
/// searched.
std::string zlib_rows(const std::string& data, std::size_t stride) {
  DeflateWriter out;
  out.bits(3, 3);  // the last block, with fixed codes
  for (std::size_t at = 0; at < data.size();) {
    std::size_t longest = 0, from = 0;
    const char *first = &data[at], *end = first + std::min<std::size_t>(257, data.size() - at);
    for (std::size_t distance = 1; distance <= std::min(stride + 8, at) && longest < 257;
         distance = std::max(distance + 9, stride) - 8) {
      const auto n =
          static_cast<std::size_t>(std::mismatch(first, end, first - distance).first - first);
      if (n > longest) {
        longest = n;
        from = distance;
      }
    }
    if (longest >= 3)
      out.repeat(longest, from);
    else
      out.symbol(static_cast<unsigned char>(data[at]));
    at += longest >= 3 ? longest : 1;
  }
  out.symbol(256);
  return "\x78\x01" + out.bytes + png_word(adler32_of(data));
}

std::string png_chunk(const std::string& type, const std::string& data) {
  return png_word(data.size()) + type + data + png_word(crc32_of(type + data));
}

/// `pixels` run from the top row down, and index the colour scale from 0 to `palest`.
std::string palette_png(std::size_t width, const std::string& pixels, double palest) {
  std::string colours, rows;
  const auto add = [&](const PlotRgb& colour) {
    for (const int channel : colour) colours += static_cast<char>(channel);
  };
  for (int i = 0; i < heat_levels; ++i) add(sequential_colour(palest * i / (heat_levels - 1)));
  add(missing_colour);
  add(blank_colour);
  for (std::size_t at = 0; at < pixels.size(); at += width) rows += '\0' + pixels.substr(at, width);
  const std::string eight_bit_palette("\x08\x03\0\0\0", 5);
  return "\x89PNG\r\n\x1A\n" +
         png_chunk("IHDR", png_word(width) + png_word(pixels.size() / width) + eight_bit_palette) +
         png_chunk("PLTE", colours) + png_chunk("IDAT", zlib_rows(rows, width + 1)) +
         png_chunk("IEND", "");
}

}  // namespace

std::string heat_map_png(const HeatMap& heat, const PlotScale& colour, std::size_t side) {
  const auto pixels_for = [=](std::size_t cells) {
    return cells > side ? std::min<std::size_t>(cells, 4000) : cells * (side / cells);
  };
  const std::size_t wide = pixels_for(heat.columns), high = pixels_for(heat.rows);
  const auto cell_at = [](std::uint64_t pixel, std::uint64_t pixels, std::uint64_t cells,
                          bool reverse) {
    return (2 * (reverse ? pixels - 1 - pixel : pixel) + 1) * cells / (2 * pixels);
  };
  std::string levels, pixels(wide * high, '\0');
  for (const double value : heat.values) {
    const double level = std::round((heat_levels - 1) * limited(colour.fraction(value), 0, 1));
    levels += static_cast<char>(value == HeatMap::blank ? heat_levels + 1
                                : std::isnan(level)     ? heat_levels
                                                        : static_cast<int>(level));
  }
  std::vector<std::size_t> columns(wide);
  for (std::size_t i = 0; i < wide; ++i)
    columns[i] = cell_at(i, wide, heat.columns, heat.x_last < heat.x_first);
  for (std::size_t j = 0; j < high; ++j) {
    const char* row =
        &levels[heat.columns * cell_at(j, high, heat.rows, heat.y_last >= heat.y_first)];
    for (std::size_t i = 0; i < wide; ++i) pixels[j * wide + i] = row[columns[i]];
  }
  return palette_png(wide, pixels, 1);
}

std::string colour_bar_png(double palest) {
  std::string pixels;
  for (int level = heat_levels; level-- > 0;) pixels.append(12, static_cast<char>(level));
  return palette_png(12, pixels, palest);
}

}  // namespace fibrowave
