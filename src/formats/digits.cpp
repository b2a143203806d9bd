#include "formats/digits.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <cstdio>
#include <cstdlib>

namespace fibrowave {
namespace {

/// snprintf, with a point in place of the locale's decimal mark.
std::string print_with_point(double x, Notation notation, int precision) {
  char buffer[400];
  std::snprintf(buffer, sizeof buffer, notation == Notation::fixed ? "%.*f" : "%.*e", precision, x);
  std::string text = buffer;
  const std::size_t mark = text.find_first_not_of("-0123456789");
  if (precision > 0) text.replace(mark, text.find_first_of("0123456789", mark) - mark, ".");
  return text;
}

/// The number d.ddd times 10^exponent.
struct Decimal {
  std::string digits;
  int exponent;

  double value() const {  // Without a decimal point, strtod does not depend on the locale.
    const int shift = exponent + 1 - static_cast<int>(digits.size());
    return std::strtod((digits + 'e' + std::to_string(shift)).c_str(), nullptr);
  }
};

/// The shortest decimal that reads back as x >= 0, and of those the nearest.
Decimal shortest_decimal(double x) {
  // A normal double keeps any 15 digits, so a shorter form shows as trailing zeros among them.
  for (int count = std::isnormal(x) ? 15 : 1;; ++count) {
    const std::string text = print_with_point(x, Notation::scientific, count - 1);
    Decimal decimal{text[0] + text.substr(2, count - 1),
                    std::stoi(text.substr(text.find('e') + 1))};
    // Above a power of two doubles are twice as far apart, so the next decimal up may still do.
    if (decimal.value() < x && count < 17 && decimal.digits.back() != '9') ++decimal.digits.back();
    if (decimal.value() != x && count < 17) continue;
    while (decimal.digits.size() > 1 && decimal.digits.back() == '0') decimal.digits.pop_back();
    return decimal;
  }
}

}  // namespace

std::string printed_digits_of(double x, Notation notation, int precision) {
  const std::string sign = std::signbit(x) ? "-" : "";
  if (std::isinf(x)) return sign + "inf";
  if (precision >= 0) return print_with_point(x, notation, precision);
  auto [digits, exponent] = shortest_decimal(std::fabs(x));
  std::size_t whole = 1;  // digits before the point
  if (notation == Notation::fixed) {
    whole += std::max(exponent, 0);
    digits.insert(0, std::max(-exponent, 0), '0');
    digits.resize(std::max(digits.size(), whole), '0');
  }
  if (digits.size() > whole) digits.insert(whole, 1, '.');
  if (notation == Notation::fixed) return sign + digits;
  const int size = std::abs(exponent);
  return sign + digits + (exponent < 0 ? "e-" : "e+") + (size < 10 ? "0" : "") +
         std::to_string(size);
}

std::string digits_of(double x, Notation notation, int precision) {
#if defined(__cpp_lib_to_chars) && !defined(FIBROWAVE_NO_TO_CHARS)
  const auto format =
      notation == Notation::fixed ? std::chars_format::fixed : std::chars_format::scientific;
  char buffer[400];
  char* const end = buffer + sizeof buffer;
  return {buffer, precision < 0 ? std::to_chars(buffer, end, x, format).ptr
                                : std::to_chars(buffer, end, x, format, precision).ptr};
#else
  return printed_digits_of(x, notation, precision);
#endif
}

}  // namespace fibrowave
