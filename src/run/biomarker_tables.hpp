// The columns of summary.csv and beats.csv.
#pragma once

#include "formats/table.hpp"
#include "measure/beats.hpp"

namespace fibrowave {

std::vector<std::string> summary_columns();
/// The last beat, then the number of lost beats and the change in APD90 from the beat before.
Table summary_table(const BeatTracker& beats);
Table beats_table(const BeatTracker& beats);

}  // namespace fibrowave
