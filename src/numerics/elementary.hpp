// exp and log from IEEE 754 basic operations alone. System libraries differ in the last bit;
// these do not, and they have no branches, so loops that call them vectorise.
#pragma once

#include <cfloat>
#include <cmath>
#include <cstdint>
#include <cstring>
#include <limits>

#if defined(__FAST_MATH__) || defined(__ASSOCIATIVE_MATH__) || defined(__RECIPROCAL_MATH__) || \
    (defined(__FINITE_MATH_ONLY__) && __FINITE_MATH_ONLY__)
#error "fibrowave refuses fast-math: it changes results and hides NaN"
#endif
#if FLT_EVAL_METHOD == 2
#error "fibrowave needs doubles without excess precision; on 32-bit x86 add -msse2 -mfpmath=sse"
#endif

#if defined(__GNUC__)
#define FIBROWAVE_INLINE [[gnu::always_inline]] inline
#else
#define FIBROWAVE_INLINE inline
#endif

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

namespace math {

// ln 2 in two parts. The first has 32 significant bits, so its product with an exponent is exact.
constexpr double ln2_high = 0x1.62e42fee00000p-1, ln2_low = 0x1.a39ef35793c76p-33;
constexpr double ln2 = ln2_high + ln2_low;
constexpr double inverse_ln2 = 0x1.71547652b82fep0, root_half = 0x1.6a09e667f3bcdp-1;
// The bits of 2^k are k + exponent_bias, followed by fraction_bits zeros.
constexpr int exponent_bias = 1023, fraction_bits = 52;
// Adding this rounds to a whole number, and leaves that number in the low bits of the sum.
constexpr double rounder = 0x1.8p52;

/// With `seven`, exp and log take short polynomials of least maximum error, which is below 2e-7.
enum class Digits { all, seven };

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
FIBROWAVE_INLINE double exp(double x, Digits digits = Digits::all) {
  // With `limited`, GCC would work out the results at both bounds and choose among them later.
  x = std::fabs(x) > 300 ? std::copysign(300.0, x) : x;
  // x = k ln 2 + r with a whole k, so that e^x = 2^k e^r.
  const double shifted = x * inverse_ln2 + rounder, k = shifted - rounder;
  const double two_to_k = from_bits((to_bits(shifted) + exponent_bias) << fraction_bits);
  if (digits == Digits::seven) {
    const double r = x - k * ln2, r2 = r * r;
    return ((1 + r) + r2 * ((0.49999232 + r * 0.1666711) + r2 * (0.041890 + r * 0.008313))) *
           two_to_k;
  }
  const double r = (x - k * ln2_high) - k * ln2_low;
  return (1 + r * exprel_near_zero(r)) * two_to_k;
}

/// ln x within 3 ulp for normal x > 0; NaN for x <= 0.
FIBROWAVE_INLINE double log(double x, Digits digits = Digits::all) {
  // x = 2^k m with m in [sqrt(1/2), sqrt(2)), and ln m = 2 artanh((m - 1)/(m + 1)).
  // The offset carries into the exponent just when the fraction of x reaches sqrt(2).
  const std::uint64_t offset = to_bits(1) - to_bits(root_half);
  const std::uint64_t biased_k = (to_bits(x) + offset) >> fraction_bits;
  const double k = from_bits(to_bits(rounder) + biased_k) - (rounder + exponent_bias);
  const double two = x > 0 ? 2 : no_value;
  if (digits == Digits::seven) {  // This form needs no m, but fails above 1e307.
    const double two_to_k = from_bits(biased_k << fraction_bits);
    const double s = (x - two_to_k) / (x + two_to_k), z = s * s;
    return k * ln2 + s * (two + z * (0.666534 + z * 0.4129));
  }
  const double m = from_bits(to_bits(x) - (biased_k << fraction_bits) + to_bits(1));
  const double s = (m - 1) / (m + 1), z = s * s, z2 = z * z;
  // The series 2/3 + 2z/5 + 2z^2/7 + ..., economised on 0 <= z <= 0.0295 by Chebyshev's method.
  const double low = 0.666666666666667 + z * (0.39999999999899505 + z * 0.28571428625975487);
  const double high = (0.2222221113479508 + z * 0.18182889125261723) +
                      z2 * (0.15331721600556042 + z * 0.14616449685043406);
  return k * ln2 + (two * s + s * z * (low + z * z2 * high));
}

/// 1/(1 + e^x), written L(x) in comments.
FIBROWAVE_INLINE double logistic(double x) { return 1 / (1 + exp(x)); }

/// x/(e^x - 1), smooth through x = 0. Every removable singularity of every model goes through it.
FIBROWAVE_INLINE double bernoulli(double x) {
  const double near = exprel_near_zero(x), far = exp(x) - 1;
  const bool small = std::fabs(x) < 0.34;
  return (small ? 1 : x) / (small ? near : far);
}

}  // namespace math
}  // namespace fibrowave
