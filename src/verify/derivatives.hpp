// A cell model's derivatives and currents at the states of reference/independent/.
#pragma once

#include "verify/verifier.hpp"

namespace fibrowave {

/// The tolerance is floor + share |value|. The floor is for differences that cancel at rest.
constexpr double derivative_floor = 1e-14, derivative_share = 1e-9;

/// Whether a column holds a derivative d_NAME or a current I_NAME, and so is no part of the state.
inline bool is_result(const std::string& column) {
  return column.rfind("d_", 0) == 0 || column.rfind("I_", 0) == 0;
}

/// Each row is a state, then the derivative of each variable, then each current.
Table independent_derivatives(const std::string& model);

/// The same table, with our values in place of its derivatives and currents.
Table with_our_results(Table table, const Verifier& verifier, const std::string& model);

}  // namespace fibrowave
