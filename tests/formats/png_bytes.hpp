// PNG files put together by hand, for tests and fuzzing.
#pragma once

#include <string>

#include "formats/checksums.hpp"

namespace fibrowave {

inline std::string four_bytes(std::size_t number) {
  std::string bytes;
  for (int shift = 24; shift >= 0; shift -= 8) bytes += static_cast<char>(number >> shift);
  return bytes;
}

inline std::string chunk_bytes(const std::string& type, const std::string& data) {
  return four_bytes(data.size()) + type + data + four_bytes(crc32_of(type + data));
}

/// A zlib stream that holds up to 65535 bytes as they are.
inline std::string stored_zlib(const std::string& data) {
  const std::string length = four_bytes(data.size()), inverse = four_bytes(~data.size());
  return std::string{'\x78', 1, 1, length[3], length[2], inverse[3], inverse[2]} + data +
         four_bytes(adler32_of(data));
}

/// `chunks` come between the header and the pixels.
inline std::string png_bytes(std::size_t width, std::size_t height, char depth, char type,
                             const std::string& packed, const std::string& chunks = "",
                             char interlaced = 0) {
  const std::string kind = {depth, type, 0, 0, interlaced};
  return "\x89PNG\r\n\x1A\n" + chunk_bytes("IHDR", four_bytes(width) + four_bytes(height) + kind) +
         chunks + chunk_bytes("IDAT", packed) + chunk_bytes("IEND", "");
}

}  // namespace fibrowave
