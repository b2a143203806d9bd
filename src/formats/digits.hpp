// The digits of a double, for number.cpp. Compilers before GCC 11 lack std::to_chars for doubles,
// so there is a second way with the same bytes; FIBROWAVE_NO_TO_CHARS forces it.
#pragma once

#include <string>

namespace fibrowave {

enum class Notation { fixed, scientific };

/// x as printf's %f or %e writes it in the C locale. A negative precision asks for the fewest
/// digits that read back as x, and in fixed notation needs |x| < 1e15. x is not NaN; precision is
/// at most 40.
std::string digits_of(double x, Notation notation, int precision);

/// The same from snprintf and strtod.
std::string printed_digits_of(double x, Notation notation, int precision);

}  // namespace fibrowave
