// Units as other programs write them in the names of columns.
#pragma once

#include <optional>
#include <string>

namespace fibrowave {

/// Whether this is a unit that we know, such as "s", "uM", "A/F" or "mV_per_ms".
bool is_unit(const std::string& text);

/// The power of ten that turns a value in one unit into the other, if they measure the same thing.
std::optional<int> decades_between(const std::string& from, const std::string& to);

/// x 10^decades, with one rounding.
double times_power_of_ten(double x, int decades);

/// "time (s)", "time [s]" and "time_s" all have the stem "time" and the unit "s". The unit of a
/// derivative is per ms unless it says otherwise, so that of "d_V_mV" is "mV/ms".
struct ColumnName {
  std::string stem, unit;
};
ColumnName split_column_name(const std::string& name);

}  // namespace fibrowave
