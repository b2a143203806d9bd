// The picture of the tissue and of what the wave did in it: maps.svg.
#pragma once

#include "measure/experiment.hpp"
#include "plot/plot.hpp"
#include "settings/output_settings.hpp"

namespace fibrowave {

/// Fibroblasts, conductivity, activation, speed and APD on the plane of the midline, where they
/// apply. Needs a sheet or a slab.
Plot maps_plot(const Experiment& experiment, const Protocol& protocol, const Outputs& outputs);

}  // namespace fibrowave
