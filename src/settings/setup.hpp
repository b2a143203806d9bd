// From settings to a problem and a protocol.
#pragma once

#include "measure/experiment.hpp"
#include "settings/settings.hpp"

namespace fibrowave {

/// `section` is "myocyte" or "fibroblast".
std::shared_ptr<const CellModel> cell_of(const Settings& settings, const std::string& section);

Problem problem_of(const Settings& settings);
Protocol protocol_of(const Settings& settings);

struct Setup {
  Problem problem;
  Protocol protocol;
  double bytes;                          ///< Memory that the run needs, at most.
  std::vector<std::string> doubts = {};  ///< Why its biomarkers may mislead.
};

/// Both of the above. Throws every InputError that the run could meet, lack of memory included.
Setup checked_setup(const Settings& settings);

}  // namespace fibrowave
