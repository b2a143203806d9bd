// exp and log from IEEE 754 basic operations alone. System libraries differ in the last bit;
// these do not, and they have no branches, so loops that call them vectorise.
#pragma once

#include <cmath>
#include <cstdint>
#include <cstring>
#include <limits>

#include "numerics/simd.hpp"

namespace fibrowave {

constexpr double no_value = std::numeric_limits<double>::quiet_NaN();
constexpr double infinity = std::numeric_limits<double>::infinity();

FIBROWAVE_INLINE constexpr double square(double x) { return x * x; }
FIBROWAVE_INLINE constexpr double cube(double x) { return x * x * x; }

/// x held to [low, high]; NaN passes through.
FIBROWAVE_INLINE constexpr double limited(double x, double low, double high) {
  const double raised = low > x ? low : x;
  return high < raised ? high : raised;
}

FIBROWAVE_INLINE std::uint64_t to_bits(double x) {
  std::uint64_t bits;
  std::memcpy(&bits, &x, sizeof x);
  return bits;
}

FIBROWAVE_INLINE double from_bits(std::uint64_t bits) {
  double x;
  std::memcpy(&x, &bits, sizeof x);
  return x;
}

/// Whether all |x| <= bound; false for NaN.
FIBROWAVE_INLINE bool all_within(const Lanes& x, double bound) {
  std::uint64_t outside = 0;
  for (const double value : x.at) outside |= to_bits(bound) - to_bits(std::fabs(value));
  return outside >> 63 == 0;
}

namespace math {

// ln 2 in two parts. The first has 32 significant bits, so its product with an exponent is exact.
constexpr double ln2_high = 0x1.62e42fee00000p-1, ln2_low = 0x1.a39ef35793c76p-33;
// Adding this rounds to a whole number, and leaves that number in the low bits of the sum.
constexpr double rounder = 0x1.8p52;

/// (e^r - 1)/r for |r| <= ln(2)/2, by its Taylor series. Terms are paired to shorten the chain of
/// dependent operations.
FIBROWAVE_INLINE double exprel_near_zero(double r) {
  const double r2 = r * r, r4 = r2 * r2;
  const double low = (1. / 2 + r * (1. / 6)) + r2 * (1. / 24 + r * (1. / 120));
  const double middle = (1. / 720 + r * (1. / 5040)) + r2 * (1. / 40320 + r * (1. / 362880));
  const double high =
      (1. / 3628800 + r * (1. / 39916800)) + r2 * (1. / 479001600 + r * (1. / 6227020800));
  return 1 + r * (low + r4 * (middle + r4 * high));
}

/// e^x within 2 ulp. x is held to [-300, 300], so that neither the result nor its square can
/// overflow or turn subnormal.
FIBROWAVE_INLINE double exp(double x) {
  x = limited(x, -300, 300);
  const double shifted = x * 0x1.71547652b82fep0 + rounder, k = shifted - rounder;  // x / ln 2
  const double r = (x - k * ln2_high) - k * ln2_low;
  return (1 + r * exprel_near_zero(r)) * from_bits((to_bits(shifted) + 1023) << 52);
}

/// ln x within 3 ulp for normal x > 0; NaN for x <= 0.
FIBROWAVE_INLINE double log(double x) {
  // x = 2^k m with m in [sqrt(1/2), sqrt(2)), and ln m = 2 artanh((m - 1)/(m + 1)).
  const std::uint64_t biased = (to_bits(x) + (to_bits(1) - to_bits(0x1.6a09e667f3bcdp-1))) >> 52;
  const double k = from_bits(to_bits(rounder) + biased) - (rounder + 1023);
  const double m = from_bits(to_bits(x) - (biased << 52) + to_bits(1));
  const double s = (m - 1) / (m + 1), z = s * s, z2 = z * z;
  // The series 2/3 + 2z/5 + 2z^2/7 + ..., economised on 0 <= z <= 0.0295 by Chebyshev's method.
  const double low = 0.666666666666667 + z * (0.39999999999899505 + z * 0.28571428625975487);
  const double high = (0.2222221113479508 + z * 0.18182889125261723) +
                      z2 * (0.15331721600556042 + z * 0.14616449685043406);
  return k * (ln2_high + ln2_low) + ((x > 0 ? s + s : no_value) + s * z * (low + z * z2 * high));
}

/// 1/(1 + e^x), written L(x) in the docs.
FIBROWAVE_INLINE double logistic(double x) { return 1 / (1 + exp(x)); }

/// x/(e^x - 1), smooth through x = 0. Every removable singularity of every model goes through it.
FIBROWAVE_INLINE double bernoulli(double x) {
  const double near = exprel_near_zero(x), far = exp(x) - 1;
  const bool small = std::fabs(x) < 0.34;
  return (small ? 1 : x) / (small ? near : far);
}

}  // namespace math
}  // namespace fibrowave
