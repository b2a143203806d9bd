// What the tests of the readers share.
#pragma once

#include <doctest.h>

#include "formats/grid_file.hpp"
#include "support.hpp"

namespace fibrowave {

/// Each case is a file's bytes and the start of the message for it.
template <class Parser>
void check_refusals(Parser parse, const std::vector<std::pair<std::string, std::string>>& cases) {
  for (const auto& refused : cases)
    CHECK(error_of([&] { parse(refused.first, "f"); }).substr(0, refused.second.size()) ==
          refused.second);
}

inline std::vector<double> values_of(const GridFile& grid) {
  std::vector<double> values(grid.size());
  for (std::size_t i = 0; i < values.size(); ++i) values[i] = grid.value(i);
  return values;
}

}  // namespace fibrowave
