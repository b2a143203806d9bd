// Other programs' tables, brought to our names and units. docs/comparing.md gives the rules.
#pragma once

#include "formats/table.hpp"

namespace fibrowave {

/// Reads a table that may have a row of units under its header. `columns` is empty, or a list of
/// items [THEIRS=]OURS[:UNIT] that rename columns and convert them; with it no header is needed.
Table parse_foreign_table(std::string_view bytes, const std::string& name,
                          const std::string& columns = "");

/// Renames each column that plainly stands for one of `wanted`, as "Vm (V)" does for "p1_V_mV", and
/// converts its values. Currents in pA become pA/pF only if `capacitance_pF` is above 0. Returns a
/// line for each column that it renamed, or that it could not convert.
std::vector<std::string> adopt_names(Table& table, const std::vector<std::string>& wanted,
                                     double capacitance_pF = 0);

}  // namespace fibrowave
