// One panel of a figure: its frame, axes, data, colour bar and legend.
#pragma once

#include "plot/canvas.hpp"

namespace fibrowave {

/// The origin is the top left corner of the frame. The rest say how far the drawing reaches from
/// it.
struct DrawnPanel {
  PlotCanvas canvas;
  double left = 0, right = 0, above = 0, below = 0;
};

/// `letter` is "(a)", or empty.
DrawnPanel draw_panel(const PlotPanel& panel, const std::string& letter, double width,
                      double height);

}  // namespace fibrowave
