// Contour lines of a heat map.
#pragma once

#include "plot/plot.hpp"

namespace fibrowave {

/// At most ten contours, a round number apart, labelled as in "every 5 ms". The map's first cell
/// lies at the origin.
PlotSeries contours_of(const HeatMap& heat, const std::string& unit);

}  // namespace fibrowave
