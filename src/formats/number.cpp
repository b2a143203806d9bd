#include "formats/number.hpp"

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <limits>

#include "fibrowave/error.hpp"
#include "formats/digits.hpp"
#include "formats/text.hpp"

namespace fibrowave {
namespace {

std::string number_text(double x, Notation notation, int precision) {
  if (std::isnan(x)) return "nan";
  const std::string text = digits_of(x, notation, std::min(precision, 40));
  const bool signed_zero = text[0] == '-' && text.find_first_not_of("-0.") == std::string::npos;
  return text.substr(signed_zero ? 1 : 0);
}

}  // namespace

std::string format_number(double x) {
  const bool plain = x == 0 || (std::fabs(x) >= 1e-5 && std::fabs(x) < 1e15);
  return number_text(x, plain ? Notation::fixed : Notation::scientific, -1);
}

std::string format_rounded(double x, int digits) {
  const double rounded = parse_number(number_text(x, Notation::scientific, digits - 1)).value_or(x);
  const bool whole = std::fabs(x) < 1e15 && std::fabs(rounded - x) > 0.5;
  return format_number(whole ? std::round(x) : rounded);
}

std::string format_fixed(double x, int decimals) {
  return number_text(x, Notation::fixed, std::max(decimals, 0));
}

std::optional<double> parse_number(std::string_view text) {
  const std::string word = lower(trim(text));
  std::string_view rest = word;
  const auto take = [&](std::string_view start) {
    const bool found = starts_with(rest, start);
    if (found) rest.remove_prefix(start.size());
    return found;
  };
  const auto take_sign = [&] { return !take("+") && (take("-") || take("\xE2\x88\x92")) ? -1 : 1; };
  const auto take_digits = [&] {
    std::size_t count = 0;
    while (count < rest.size() && is_digit(rest[count])) ++count;
    const std::string_view digits = rest.substr(0, count);
    rest.remove_prefix(count);
    return digits;
  };
  const int sign = take_sign();
  if (rest == "nan") return std::numeric_limits<double>::quiet_NaN();
  if (rest == "inf" || rest == "infinity") return sign * std::numeric_limits<double>::infinity();
  std::string digits(take_digits());
  const std::string_view fraction = take(".") ? take_digits() : "";
  digits += fraction;
  long long exponent = 0;
  if (take("e")) {
    const int exponent_sign = take_sign();
    const std::string_view power = take_digits();
    if (power.empty()) return std::nullopt;
    for (const char c : power) exponent = std::min(10 * exponent + (c - '0'), 10'000'000'000LL);
    exponent *= exponent_sign;
  }
  if (digits.empty() || !rest.empty()) return std::nullopt;
  // Without a decimal point, strtod does not depend on the locale. Some libraries lack from_chars.
  digits += 'e' + std::to_string(exponent - static_cast<long long>(fraction.size()));
  const double value = std::strtod(digits.c_str(), nullptr);
  if (std::isinf(value)) return std::nullopt;
  return sign * value;
}

double require_number(std::string_view text, const std::string& what) {
  const std::optional<double> value = parse_number(text);
  if (value && std::isfinite(*value)) return *value;
  if (trim(text).empty()) throw InputError(what + ": a number is missing");
  const bool comma = text.find(',') != std::string_view::npos &&
                     text.find_first_not_of("0123456789+-eE., ") == std::string_view::npos;
  throw InputError(what + ": " + in_quotes(text) + " is not a " + (value ? "finite " : "") +
                   "number" + (comma ? "; write a decimal point, and no thousands separator" : ""));
}

}  // namespace fibrowave
