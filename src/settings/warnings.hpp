// Settings that are legal, but unlikely to be what was meant.
#pragma once

#include <string>
#include <vector>

#include "medium/medium.hpp"

namespace fibrowave {

/// A warning for each axis along which the grid cannot resolve a front.
std::vector<std::string> coarse_steps(const Medium& medium);

void print_warning(const std::string& text);

}  // namespace fibrowave
