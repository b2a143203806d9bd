#include "plot/plot.hpp"

#include <doctest.h>

#include "formats/vtk.hpp"
#include "numerics/elementary.hpp"
#include "plot/scale.hpp"
#include "support.hpp"

namespace fibrowave {
namespace {

std::string tick_labels(double low, double high, bool log = false) {
  const PlotAxis axis{"", low, high, log};
  PlotScale scale(axis);
  scale.fit(0);
  std::vector<std::string> labels;
  for (const PlotTick& tick : scale.ticks(6))
    if (!tick.label.empty()) labels.push_back(tick.label);
  return join(labels, " ");
}

TEST_CASE("plot: ticks are round numbers") {
  CHECK(tick_labels(0, 0.3) == "0.00 0.05 0.10 0.15 0.20 0.25 0.30");
  CHECK(tick_labels(-81, 25) == "-80 -60 -40 -20 0 20");
  CHECK(tick_labels(0.01, 10, true) == "0.01 0.1 1 10");
  CHECK(tick_labels(1e-12, 1e-2, true) == "10^{-12} 10^{-10} 10^{-8} 10^{-6} 10^{-4} 10^{-2}");
}

TEST_CASE("plot: data land where the axes say, and NaN breaks a line") {
  PlotPanel panel{"", {"x", 0, 10}, {"y", 1, 100, true}};
  panel.series = {{"", {0, 5, 6, 7, 10}, {1, 10, no_value, 100, 10}}};
  CHECK(contains(plot_svg({"", {panel}, 1, 100, 200}), "d=\"M0 200L50 100M70 0L100 100\""));
  panel.series[0].y.pop_back();
  CHECK_THROWS_AS(plot_svg({"", {panel}}), RunError);
}

TEST_CASE("plot: text stays text, wherever it stands") {
  const std::string text = "<script>_{<script>}";
  const PlotPanel panel{text,
                        {text},
                        {text},
                        {text},
                        {{text, {1}, {1}}},
                        {{PlotGuide::vertical, 1, text}},
                        {1, 1, {no_value}, 0, 1, 0, 1, text}};
  const std::string svg = plot_svg({text, {panel, panel}});
  CHECK_FALSE(contains(svg, "<script"));
  CHECK(contains(svg, "&lt;script&gt;"));
  CHECK(contains(svg, ">(b)<"));
}

TEST_CASE("plot: awkward data and ranges never put nan or inf in the picture") {
  const double awkward[] = {0, 1, 1 + 1e-15, -3, 1e-300, 1e-60, 1e99, 1e308, no_value, -infinity};
  std::mt19937_64 random(4);
  const auto any = [&] { return awkward[random() % 10]; };
  for (int trial = 0; trial < 300; ++trial) {
    PlotPanel panel{"", {"", any(), any(), trial % 2 == 0}, {"", any(), any(), trial % 3 == 0}};
    panel.series = {{"", {any(), any()}, {any(), any()}, PlotLine::solid, PlotMarker::circle}};
    panel.series[0].y_error = {any(), any()};
    if (trial % 10 == 0) panel.series[0].colour_value = any();
    panel.equal_scale = trial % 5 == 0;
    const std::string svg = plot_svg({"", {panel}});
    REQUIRE_FALSE(contains(svg.substr(0, svg.find("base64")), "nan"));
    REQUIRE_FALSE(contains(svg.substr(0, svg.find("base64")), "inf"));
  }
}

TEST_CASE("plot: a 500 x 400 heat map and a long trace stay small") {
  PlotPanel panel{"", {"x"}, {"t"}};
  panel.heat = {500, 400, {}};
  panel.series.resize(1);
  for (int row = 0; row < 400; ++row) {
    for (int column = 0; column < 500; ++column) {
      panel.heat.values.push_back(math::logistic((0.3 * column - row) / 40));
      panel.series[0].x.push_back((500 * row + column) / 2e5);
      panel.series[0].y.push_back(0.5);
    }
  }
  CHECK(plot_svg({"", {panel}}).size() < 100000);
}

TEST_CASE("vtk: values are little-endian after their length, with one NaN for all") {
  CHECK(base64("ab") + base64("abc") + base64("\xFF") == "YWI=YWJj/w==");
  const std::string bytes(
      "\x10\0\0\0\0\0\0\0"
      "\0\0\0\0\0\0\xF0\x3F"
      "\0\0\0\0\0\0\xF8\x7F",
      24);
  const std::string vti = vti_text({2, 1, 1}, {0.1, 0.1, 0.1}, {{"v<", {1, -no_value}}});
  CHECK(contains(vti, "Name=\"v&lt;\" format=\"binary\">\n" + base64(bytes) + "\n"));
  CHECK(contains(vti, "WholeExtent=\"0 1 0 0 0 0\""));
  CHECK(contains(pvd_text({{2.5, "f/1.vti"}}), "<DataSet timestep=\"2.5\" file=\"f/1.vti\"/>"));
  CHECK_THROWS_AS(vti_text({3, 1, 1}, {0.1, 0.1, 0.1}, {{"v", {1}}}), RunError);
}

}  // namespace
}  // namespace fibrowave
