// SVG shapes and text. Coordinates are pixels, with y downwards.
#pragma once

#include "plot/scale.hpp"

namespace fibrowave {

struct PlotPen {
  PlotRgb colour = {0, 0, 0};
  double width = 0.8;
  const char* dashes = "";
};

struct PlotFont {
  double size = 12;
  const char* anchor = "start";
  double room = 1e9;  ///< Longer text is set smaller.
  bool upward = false, bold = false;
};

/// An estimate that errs on the wide side: the viewer chooses the font.
double text_width(const std::string& text, double size);
/// No lines for empty text.
std::vector<std::string> wrap_text(const std::string& text, double size, double room);

/// "x y" for a path.
std::string svg_point(double x, double y);
std::string svg_segment(double x1, double y1, double x2, double y2);
std::string svg_box(double x, double y, double width, double height);

struct PlotCanvas {
  std::string svg;

  void stroke(const std::string& path, const PlotPen& pen = {});
  void fill(const std::string& path, const PlotRgb& colour, const PlotPen& outline);
  void marker(const std::vector<std::array<double, 2>>& places, PlotMarker shape, bool open,
              const PlotRgb& colour);
  /// y is the baseline.
  void text(double x, double y, const std::string& text, const PlotFont& font = {});
  void image(double x, double y, double width, double height, const std::string& png);
  /// Adds `inner`, moved by (x, y).
  void place(const PlotCanvas& inner, double x, double y);
  /// Adds what of `inner` lies between the origin and (width, height).
  void clip(const PlotCanvas& inner, double width, double height);
  std::string document(const std::string& title, double width, double height) const;
};

}  // namespace fibrowave
