// The biomarkers by name, in the order of summary.csv and beats.csv.
#pragma once

#include "measure/beats.hpp"

namespace fibrowave {

using NamedValues = std::vector<std::pair<const char*, double>>;

NamedValues summary_values(const Summary& summary);
/// All but the beat's number.
NamedValues beat_values(const Biomarkers& beat);

}  // namespace fibrowave
