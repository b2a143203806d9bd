// The one trigonometric function that the exact solutions need, with the same bits everywhere.
#pragma once

#include <cmath>

namespace fibrowave {

constexpr double pi_value = 3.141592653589793;

/// cos(pi x), by its Taylor series on [0, pi].
inline double cos_pi(double x) {
  const double angle = pi_value * (1 - std::fabs(1 - std::fmod(std::fabs(x), 2)));
  double sum = 1;
  for (int k = 30; k > 0; k -= 2) sum = 1 - sum * angle * angle / (k * (k - 1));
  return sum;
}

}  // namespace fibrowave
