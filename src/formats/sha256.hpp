// SHA-256 (FIPS 180-4).
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace fibrowave {

class Sha256 {
 public:
  void add(std::string_view bytes);
  /// The hash of all bytes so far, as 64 lower-case digits. More may be added afterwards.
  std::string hex() const;
  std::uint64_t length() const { return length_; }

 private:
  void compress();

  std::uint32_t state_[8] = {0x6a09e667, 0xbb67ae85, 0x3c6ef372, 0xa54ff53a,
                             0x510e527f, 0x9b05688c, 0x1f83d9ab, 0x5be0cd19};
  unsigned char block_[64] = {};
  std::uint64_t length_ = 0;
};

std::string sha256(std::string_view bytes);

}  // namespace fibrowave
