#include "plain/finite_elements.hpp"

namespace fibrowave::plain {
namespace {

/// The hat function of one corner of an element, at one point.
struct Hat {
  double phi = 1;
  Point gradient = {1, 1, 1};
};

/// The two points of quadrature along an axis. Gauss's make the integrals exact. An element that a
/// wall cuts is integrated at its corners, so that its two sides stay apart.
constexpr double gauss_points[] = {0.21132486540518713, 0.78867513459481287},
                 corner_points[] = {0, 1};

// A hat is a product of one linear factor for each axis: 1 - xi at the lower end of the axis, and
// xi at the upper.
Hat hat_at(const Grid& grid, const Index& corner, const double* points, const Index& point) {
  Hat hat;
  for (std::size_t a = 0; a < 3; ++a) {
    const double xi = points[point[a]];
    const double factor = grid.n[a] == 1 ? 1 : corner[a] == 1 ? xi : 1 - xi;
    const double slope = grid.n[a] == 1 ? 0 : (corner[a] == 1 ? 1 : -1) / grid.step[a];
    hat.phi *= factor;
    for (std::size_t b = 0; b < 3; ++b) hat.gradient[b] *= b == a ? slope : factor;
  }
  return hat;
}

/// u . D v
double product_through(const Point& u, const Tensor& D, const Point& v) {
  return u[0] * (D.xx * v[0] + D.xy * v[1]) + u[1] * (D.xy * v[0] + D.yy * v[1]) +
         u[2] * D.zz * v[2];
}

}  // namespace

// All elements have the same volume and all their points the same weight, so both cancel.
FiniteElements assemble_elements(const Problem& problem, const Medium& medium, const Grid& grid) {
  Grid elements = grid, corners = grid;
  for (std::size_t a = 0; a < 3; ++a) {
    elements.n[a] = grid.elements(a);
    corners.n[a] = grid.n[a] > 1 ? 2 : 1;
  }
  FiniteElements system{Matrix(grid.size()), Matrix(grid.size())};
  for (std::size_t e = 0; e < elements.size(); ++e) {
    const Index element = elements.index(e);
    const double* points = medium.is_cut(element) ? corner_points : gauss_points;
    for (std::size_t q = 0; q < corners.size(); ++q) {
      const Index point = corners.index(q);
      const Tensor D = medium.diffusivity(element, point);
      const double share = medium.share(element, point);
      for (std::size_t a = 0; a < corners.size(); ++a) {
        for (std::size_t b = 0; b < corners.size(); ++b) {
          const Hat hat_i = hat_at(grid, corners.index(a), points, point);
          const Hat hat_j = hat_at(grid, corners.index(b), points, point);
          const std::size_t i = grid.node(element) + grid.node(corners.index(a));
          const std::size_t j = grid.node(element) + grid.node(corners.index(b));
          system.M[i][problem.mass == Mass::lumped ? i : j] += share * hat_i.phi * hat_j.phi;
          system.K[i][j] += product_through(hat_i.gradient, D, hat_j.gradient);
        }
      }
    }
  }
  return system;
}

}  // namespace fibrowave::plain
