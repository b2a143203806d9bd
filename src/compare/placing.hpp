// Puts two tables on one axis before they are compared: along a line, or with one upstroke.
#pragma once

#include "formats/table.hpp"

namespace fibrowave {

/// Keeps the rows whose x_mm, y_mm and z_mm lie on the line, and gives them a `distance_mm` from
/// its start in place of those. `line` holds the start and a second point, as six numbers. A table
/// without x_mm stays as it is.
void keep_rows_on_line(Table& table, const std::vector<double>& line);

/// How much later the result's first upstroke comes than the reference's, in ms. It is timed in
/// their first common potential, at about half its height. No upstroke is an InputError.
double upstroke_delay(const Table& result, const Table& reference);

}  // namespace fibrowave
