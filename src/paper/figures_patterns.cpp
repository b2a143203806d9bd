// Figures 5 to 9: barriers and straits.
#include <algorithm>
#include <cmath>

#include "formats/number.hpp"
#include "paper/figures.hpp"

namespace fibrowave::paper {
namespace {

bool is_barrier(const Example& example) { return example.pattern == std::string("barrier"); }

std::string example_title(const Example& example) {
  return "N = " + format_number(example.count) + ", " + format_number(example.width_mm) + " mm";
}

/// A panel along the midline, with the edges of the pattern marked.
PlotPanel midline_panel(const Example& example, const PlotAxis& y, const PlotAxis& colour) {
  PlotPanel panel{example_title(example), {"x (mm)", 0, 50}, y, colour};
  if (is_barrier(example))
    panel.guides = {{PlotGuide::vertical, 25 - example.width_mm / 2, "barrier"},
                    {PlotGuide::vertical, 25 + example.width_mm / 2}};
  else
    panel.guides = {{PlotGuide::vertical, 5, "mouth of the strait"}};
  return panel;
}

/// Profiles 10 ms apart; the one at rest is drawn last.
PlotPanel profiles(Lab& lab, const Example& example, const char* column, double scale,
                   const PlotAxis& y) {
  PlotPanel panel = midline_panel(example, y, {"Time (ms)", 0, 200});
  for (PlotSeries& profile :
       family(example.file(lab, "midline.csv"), "t_ms", "x_mm", column, no_marker)) {
    for (double& value : profile.y) value *= scale;
    if (std::fmod(profile.colour_value, 10) == 0) panel.series.push_back(profile);
  }
  std::rotate(panel.series.begin(), panel.series.begin() + 1, panel.series.end());
  PlotSeries& rest = panel.series.back();
  rest = {"rest", rest.x, rest.y, PlotLine::solid, no_marker, PlotColour::red};
  return panel;
}

Plot examples_plot(Lab& lab, const char* title, const Examples& examples) {
  Plot plot{title, {}, 3, 250, 190};
  for (const Example& example : examples) {
    plot.panels.push_back(profiles(lab, example, "V_mV", 1, {"V_{m} (mV)", -85, 15}));
    const double outcome = example.propagated(lab);
    plot.panels.back().title += outcome == 1 ? ": passes" : outcome == 0 ? ": blocks" : "";
  }
  for (const Example& example : examples) {
    const Table& midline = example.file(lab, "midline.csv");
    plot.panels.push_back(midline_panel(example, {"Time (ms)"}, {"V_{m} (mV)", -85, 15}));
    plot.panels.back().heat = heat_map(midline, "x_mm", distinct(midline, "x_mm"), "t_ms",
                                       distinct(midline, "t_ms"), "V_mV");
  }
  return plot;
}

/// The threshold curve with the paper's examples on it, and the calcium of the first of them.
Plot threshold_plot(Lab& lab, const char* title, const Examples& examples, const PlotAxis& width,
                    std::vector<PlotSeries> curves) {
  PlotSeries passes{"example that passes", {}, {}, PlotLine::none, PlotMarker::circle,
                    PlotColour::blue};
  PlotSeries blocks{"example that blocks", {},  {}, PlotLine::none, PlotMarker::circle,
                    PlotColour::red,       true};
  for (const Example& example : examples) {
    if (std::isnan(example.propagated(lab))) continue;
    PlotSeries& marks = example.propagated(lab) == 1 ? passes : blocks;
    marks.x.push_back(example.count);
    marks.y.push_back(example.width_mm);
  }
  curves.insert(curves.end(), {passes, blocks});
  const PlotGuide limit{PlotGuide::vertical, critical_count(lab), "block in uniform tissue"};
  PlotPanel calcium = profiles(lab, examples[0], "Ca_i_mM", 1e3, {"Ca_{i} (µM)", 0, 1});
  calcium.title = "Calcium, " + calcium.title;
  return {title,
          {{is_barrier(examples[0]) ? "Block above the curve" : "Block below the curve",
            {count_label},
            width,
            {},
            curves,
            {limit}},
           calcium}};
}

Plot fig05(Lab& lab) { return examples_plot(lab, "Figure 5. Three barriers", barrier_examples); }

/// A search for the count at each width, with the count on the x axis.
PlotSeries counts_by_width(const Table& search, const char* label) {
  PlotSeries series = bracket_curve(search, width_key, label);
  std::swap(series.x, series.y);
  std::swap(series.x_error, series.y_error);
  return series;
}

Plot fig06(Lab& lab) {
  PlotSeries wide = counts_by_width(lab.study("wide_barriers"), "threshold at a fixed width");
  wide.line = PlotLine::none;
  wide.open = true;
  return threshold_plot(
      lab, "Figure 6. The threshold of a barrier", barrier_examples, {"Barrier width (mm)", 0},
      {bracket_curve(lab.study("barrier_threshold"), count_key, "threshold"), wide});
}

Plot fig07(Lab& lab) { return examples_plot(lab, "Figure 7. Three straits", strait_examples); }

Plot fig08(Lab& lab) {
  return threshold_plot(lab, "Figure 8. The threshold of a strait", strait_examples,
                        {"Strait width (mm)", 0, 1},
                        {counts_by_width(lab.study("strait_threshold"), "threshold")});
}

Plot fig09(Lab& lab) {
  const Table conducting = conducting_straits(lab);
  const auto panel = [&](const char* title, const char* column, const char* label) {
    return PlotPanel{title,
                     {count_label, 10.5, 20.5},
                     {label},
                     {"Strait width (mm)", 0.1, 0.9},
                     family(conducting, width_key, count_key, column)};
  };
  return {"Figure 9. Biomarkers in the middle of a strait",
          {panel("Peak potential", "v_peak_mV", peak_label),
           panel("Speed", "cv_mm_per_ms", speed_label),
           panel("Peak calcium", "ca_peak_uM", calcium_label)},
          3,
          240,
          220};
}

}  // namespace

std::vector<Figure> pattern_figures() {
  return {
      {"fig05", fig05, 2,
       "Above, profiles along the midline, 10 ms apart. Below, the same potential over space "
       "and time. Time 0 is the stimulus, after 1000 ms of relaxation."},
      {"fig06", fig06, 10,
       "(a) The critical width, by bisection to 0.05 mm, with the examples of Figure 5. At 20 and "
       "40 mm the count was sought instead, to 0.02. (b) "
       "Calcium along the midline, 10 ms apart."},
      {"fig07", fig07, 13,
       "As Figure 5, along the middle of a strait that follows 5 mm of free tissue."},
      {"fig08", fig08, 40,
       "(a) The critical count, by bisection to 0.2, for straits that run the whole length; the "
       "examples of Figure 7 have their lead-in. (b) Calcium along the midline, 10 ms apart."},
      {"fig09", fig09, 40,
       "A curve for each width from 0.1 to 0.9 mm. It ends at the last count that conducts."}};
}

}  // namespace fibrowave::paper
