// Sine and cosine with the same bits everywhere. Both are exact at multiples of a right angle.
#pragma once

#include <cmath>

namespace fibrowave {

constexpr double pi_value = 3.141592653589793;

/// sin(pi x), by its Taylor series on [0, pi/2].
inline double sin_pi(double x) {
  const double turn = std::remainder(x, 2);
  const double near = 0.5 - std::fabs(0.5 - std::fabs(turn)), angle = pi_value * near;
  double sum = 1;
  for (int k = 23; k > 1; k -= 2) sum = 1 - sum * angle * angle / (k * (k - 1));
  return std::copysign(near == 0.5 ? 1 : angle * sum, turn);
}

inline double cos_pi(double x) { return sin_pi(0.5 - std::fabs(x)); }

}  // namespace fibrowave
