// The two checksums of a PNG file.
#pragma once

#include <array>
#include <cstdint>
#include <string_view>

namespace fibrowave {

/// CRC-32 (RFC 2083, section 3.4), which ends each chunk.
inline std::uint32_t crc32_of(std::string_view bytes) {
  static constexpr std::array<std::uint32_t, 256> of_byte = [] {
    std::array<std::uint32_t, 256> table{};
    for (std::uint32_t byte = 0; byte < 256; ++byte) {
      std::uint32_t crc = byte;
      for (int k = 0; k < 8; ++k) crc = crc >> 1 ^ (crc & 1 ? 0xEDB88320 : 0);
      table[byte] = crc;
    }
    return table;
  }();
  std::uint32_t crc = 0xFFFFFFFF;
  for (const char c : bytes) crc = crc >> 8 ^ of_byte[(crc ^ static_cast<std::uint8_t>(c)) & 255];
  return ~crc;
}

/// Adler-32 (RFC 1950, section 8.2), which ends a zlib stream.
inline std::uint32_t adler32_of(std::string_view bytes) {
  const auto reduced = [](std::uint32_t x) { return x < 65521 ? x : x - 65521; };
  std::uint32_t sum = 1, sum_of_sums = 0;
  for (const char c : bytes) {
    sum = reduced(sum + static_cast<std::uint8_t>(c));
    sum_of_sums = reduced(sum_of_sums + sum);
  }
  return sum_of_sums << 16 | sum;
}

}  // namespace fibrowave
