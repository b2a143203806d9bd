// The paper's figures, and what they are drawn with.
#pragma once

#include "paper/experiments.hpp"
#include "plot/plot.hpp"

namespace fibrowave::paper {

struct Figure {
  const char* id;
  Plot (*draw)(Lab&);
  double cost;  ///< Relative; for the time left.
  const char* caption;
};

std::vector<Figure> uniform_figures();
std::vector<Figure> pattern_figures();
std::vector<Figure> theory_figures();
std::vector<Figure> wave_figures();
/// All of them, in the order of the paper.
std::vector<Figure> all_figures();

constexpr const char *count_label = "Fibroblasts per myocyte N", *speed_label = "Speed (mm/ms)",
                     *peak_label = "Peak V_{m} (mV)", *calcium_label = "Peak Ca_{i} (µM)";

/// Two columns as a line with markers; give `no_marker` for a plain line.
PlotSeries curve(const Table& table, const std::string& x, const std::string& y,
                 const std::string& label = "", PlotColour colour = PlotColour::blue,
                 PlotMarker marker = PlotMarker::circle, PlotLine line = PlotLine::solid);
constexpr PlotMarker no_marker = PlotMarker::none;

/// A curve for each value of the column `by`, which gives its colour.
std::vector<PlotSeries> family(const Table& table, const std::string& by, const std::string& x,
                               const std::string& y, PlotMarker marker = PlotMarker::circle);

/// The brackets of a threshold.csv against `x`, as points with error bars.
PlotSeries bracket_curve(const Table& table, const std::string& x, const std::string& label);

/// The column `value` over the evenly spaced `columns` of `x` and `rows` of `y`.
HeatMap heat_map(const Table& table, const std::string& x, const Numbers& columns,
                 const std::string& y, const Numbers& rows, const std::string& value);

/// What a panel shows, point by point, under column names made from its axis labels.
Table panel_table(const PlotPanel& panel);

}  // namespace fibrowave::paper
