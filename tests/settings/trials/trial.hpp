// How to show that a key has an effect. A key without a trial is halved, or gets its second choice.
#pragma once

#include <map>

#include "support.hpp"

namespace fibrowave {

/// Settings under which a key matters, and another value for it.
struct KeyTrial {
  std::string context, value;
};
using KeyTrials = std::map<std::string, KeyTrial>;

}  // namespace fibrowave
