// The PNG images that carry heat maps and colour bars inside an SVG.
#pragma once

#include "plot/scale.hpp"

namespace fibrowave {

/// Renderers blur an image that they enlarge, so coarse cells are made of several pixels, up to
/// `side` pixels along each axis.
std::string heat_map_png(const HeatMap& heat, const PlotScale& colour, std::size_t side = 600);
/// The sequential scale from 0 at the bottom to `palest` at the top.
std::string colour_bar_png(double palest);

}  // namespace fibrowave
