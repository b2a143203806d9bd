// All that a model's equations give at one state, in one list, to hold against another code's.
#pragma once

#include "fibrowave/cell_model.hpp"

namespace fibrowave {

/// "d_V_mV" and the like for each variable, then "I_Na_pA_per_pF" and the like for each current.
inline std::vector<std::string> derivative_and_current_names(const CellModel& cell) {
  std::vector<std::string> names;
  for (const CellModel::Variable& variable : cell.variables())
    names.push_back("d_" + variable.name);
  for (const CellModel::Current& current : cell.currents())
    names.push_back(current.name + "_" + current.unit);
  return names;
}

/// In the order of those names. `stimulus` is in pA/pF.
inline std::vector<double> derivatives_and_currents(const CellModel& cell,
                                                    const std::vector<double>& y,
                                                    double stimulus = 0) {
  std::vector<double> values = cell.derivatives(y, stimulus);
  values.resize(y.size() + cell.currents().size());
  cell.current_values(y.data(), values.data() + y.size());
  return values;
}

}  // namespace fibrowave
