// A movie of a heat map, as one HTML page that needs no other file and no network. It is made in
// three parts, so that frames can go to the disk as they come.
#pragma once

#include "plot/plot.hpp"

namespace fibrowave {

/// `still` has one panel, whose heat map the frames replace. Its colour axis has fixed ends.
std::string movie_start(const Plot& still, const std::string& time_unit);
std::string movie_frame(double time, const PlotPanel& panel);
/// `traces` stands beside or under the movie, unless it has no panels. The x axis of each panel
/// runs from 0 to `end_time`, and gets a line at the time of the frame that is shown.
std::string movie_end(const Plot& traces, double end_time);

}  // namespace fibrowave
