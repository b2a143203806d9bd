// The limit of a result as the step h goes to 0, where result = limit + C h^p + smaller terms.
#pragma once

#include <vector>

#include "numerics/elementary.hpp"

namespace fibrowave {

/// Levels are listed from coarse to fine, and the last three count.
struct Level {
  double step, value;
};

struct Limit {
  double value, error;
};

/// Richardson's limit, for an error of that order.
double richardson(const Level& coarse, const Level& fine, double order);

/// The p with which the formula fits all three levels; NaN if none between -10 and 10 does.
double observed_order(const std::vector<Level>& levels);

/// Richardson's limit from the two finest levels. The error estimate is the change from the limit
/// of the two coarser ones, but at least `least_share` of the correction itself.
Limit extrapolate(const std::vector<Level>& levels, double order, double least_share = 1);

/// An observed order within this share of the expected one shows that order.
constexpr double order_tolerance = 0.15;

struct Convergence {
  enum Verdict {
    shows_order,   ///< The observed order is the expected one, and the error estimate is sharp.
    other_order,   ///< The levels converge, at another order of at least 0.8.
    settled,       ///< The levels differ by no more than their resolution; there is no order.
    oscillates,    ///< With this verdict and those below, there is no limit.
    too_slow,      ///< The changes grow, or shrink at an order below 0.8.
    too_fast,      ///< They shrink faster than the method can explain, as near a turning point.
    too_coarse,    ///< They fit an order, but on a grid that cannot resolve what is measured.
    lacks_a_value  ///< A level is NaN, or there are fewer than three.
  } verdict;
  Limit limit = {no_value, no_value};
  double order = no_value;
};

/// A limit only if the levels bear it out. `order` is the method's. Each value may be off by
/// `resolution`, for reasons that a smaller step does not remove. Only the caller can tell that a
/// grid is too coarse.
Convergence judge_levels(const std::vector<Level>& levels, double order, double resolution);

}  // namespace fibrowave
