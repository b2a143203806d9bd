// Orders of convergence and extrapolated limits, from results at steps h, h/2, h/4, ...
#pragma once

#include <algorithm>
#include <vector>

#include "numerics/extrapolation.hpp"

namespace fibrowave {

inline double rms_difference(const std::vector<double>& a, const std::vector<double>& b) {
  double sum = 0;
  for (std::size_t i = 0; i < a.size(); ++i) sum += square(a[i] - b[i]);
  return std::sqrt(sum / a.size());
}

/// The p of error = C h^p, from the last two errors.
inline double observed_order(const std::vector<double>& errors) {
  const double ratio = errors[errors.size() - 2] / errors.back();
  return ratio > 0 && ratio < infinity ? math::log(ratio) / math::log(2) : no_value;
}

/// Richardson's limit of a second-order method, from results at steps 2h and h.
inline double richardson(double coarse, double fine) {
  return richardson({2, coarse}, {1, fine}, 2);
}

/// The same from the last three results, with an error estimate that covers any true order down
/// to 1.
inline Limit extrapolate(const std::vector<double>& results) {
  const double* last = &results[results.size() - 3];
  return extrapolate({{4, last[0]}, {2, last[1]}, {1, last[2]}}, 2);
}

}  // namespace fibrowave
