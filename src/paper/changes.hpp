// Changes to the settings of all experiments: which are allowed, and which can affect a result.
#pragma once

#include "settings/plan.hpp"

namespace fibrowave::paper {

using Assignments = std::vector<std::string>;

/// "key=value".
std::string assign(const std::string& key, double value);

/// `first`, then those of `rest` whose key is neither in it nor among `taken`.
Assignments merged(Assignments first, const Assignments& rest, std::vector<std::string> taken = {});

/// The changes in their usual spelling and order. They may alter the model and the numerics; one
/// that alters what makes an experiment the paper's is an InputError.
Assignments checked_changes(const Assignments& given);

/// `fast_system` is the theory of a front whose state ahead is given, and so has no fibroblasts.
enum class Computed { simulation, theory, fast_system };

/// Those of `changes` that can affect some case of `plan`, to which they have been applied.
Assignments effective_changes(const Assignments& changes, const Plan& plan, Computed by);

}  // namespace fibrowave::paper
