// Settings that are legal, but unlikely to be what was meant.
#pragma once

#include <string>
#include <vector>

#include "medium/medium.hpp"

namespace fibrowave {

/// Why the biomarkers of this problem may mislead.
std::vector<std::string> measuring_doubts(const Problem& problem, const Medium& medium);

void print_warning(const std::string& text);

}  // namespace fibrowave
