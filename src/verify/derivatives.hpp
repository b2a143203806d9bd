// A cell model's derivatives at the states of reference/independent/.
#pragma once

#include "verify/verifier.hpp"

namespace fibrowave {

/// The tolerance is floor + share |derivative|. The floor is for differences that cancel at rest.
constexpr double derivative_floor = 1e-14, derivative_share = 1e-9;

inline bool is_derivative(const std::string& column) { return column.rfind("d_", 0) == 0; }

/// A state, then the derivative d_NAME of each variable.
Table independent_derivatives(const std::string& model);

/// The same table, with our derivatives in place of the independent ones.
Table our_derivatives(const Verifier& verifier, const std::string& model);

}  // namespace fibrowave
