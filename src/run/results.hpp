// The files that a run writes when it has finished.
#pragma once

#include "measure/experiment.hpp"
#include "run/output_folder.hpp"
#include "settings/output_settings.hpp"

namespace fibrowave {

/// The tables of biomarkers, the maps and their picture, and the final state.
void write_results(const OutputFolder& folder, const Experiment& experiment,
                   const Protocol& protocol, const Outputs& outputs);

}  // namespace fibrowave
