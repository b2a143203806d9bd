// The PNG images that carry heat maps and colour bars inside an SVG.
#pragma once

#include "plot/scale.hpp"

namespace fibrowave {

std::string heat_map_png(const HeatMap& heat, const PlotScale& colour);
/// The sequential scale from 0 at the bottom to `palest` at the top.
std::string colour_bar_png(double palest);

}  // namespace fibrowave
