// Numbers to and from text, the same under every locale.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "numerics/brief.hpp"

namespace fibrowave {

/// The fewest digits that read back as x: 0.005, 100000, 1e-07, nan, inf. Zero has no sign.
std::string format_number(double x);

/// For people: x to at most `digits` significant digits. Digits before the point are all kept.
std::string format_rounded(double x, int digits = 4);

/// With exactly `decimals` digits after the point.
std::string format_fixed(double x, int decimals);

/// The whole text as a decimal number, `nan` or `inf`; spaces around it are allowed. Anything else,
/// such as "0,01", "1 mm", "0x10" or "1e999", gives no value.
std::optional<double> parse_number(std::string_view text);

/// As parse_number, but finite, or else an InputError that starts with `what` and gives the cause.
double require_number(std::string_view text, const std::string& what);

}  // namespace fibrowave
