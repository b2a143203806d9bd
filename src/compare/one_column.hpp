// Sentences that explain one column by itself. `share` is the relative precision that is asked.
#pragma once

#include "compare/evidence.hpp"

namespace fibrowave {

/// "is 1.10 times ours", with its uncertainty if that is large, and a hint at a sign or a unit.
std::string factor_phrase(double factor, double uncertainty);

/// A constant factor, at all states or only at those that differ. Empty if none fits.
std::string explain_by_factor(const Evidence& evidence, const Observed& column, double share);

/// A gate whose steady value, or its rate as well, is ours moved along the axis of V. Empty if no
/// shift fits.
std::string explain_by_shift(const Evidence& evidence, const Observed& column, double share);

/// Where a column differs, for when no cause has been found.
std::string describe_difference(const Evidence& evidence, const Observed& column, double share);

}  // namespace fibrowave
