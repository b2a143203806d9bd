// Unpacks zlib data (RFC 1950), which is deflate (RFC 1951) with a header and a checksum.
#pragma once

#include <string>
#include <string_view>

namespace fibrowave {

/// Returns exactly `size` bytes and never holds more, whatever the data asks for. Data that is
/// damaged or of another size is an InputError that starts with `name`.
std::string inflate_zlib(std::string_view packed, std::size_t size, const std::string& name);

}  // namespace fibrowave
