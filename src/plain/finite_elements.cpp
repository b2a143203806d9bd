#include "plain/finite_elements.hpp"

namespace fibrowave::plain {
namespace {

/// The hat function of one corner of an element, at one point.
struct Hat {
  double phi = 1;
  Point gradient = {1, 1, 1};
};

// A hat is a product of one linear factor for each axis: 1 - xi at the lower end of the axis, and
// xi at the upper. Gauss's two points on each axis make the integrals exact.
Hat hat_at(const Grid& grid, const Index& corner, const Index& gauss_point) {
  constexpr double gauss_xi[] = {0.21132486540518713, 0.78867513459481287};
  Hat hat;
  for (std::size_t a = 0; a < 3; ++a) {
    const double xi = gauss_xi[gauss_point[a]];
    const double factor = grid.n[a] == 1 ? 1 : corner[a] == 1 ? xi : 1 - xi;
    const double slope = grid.n[a] == 1 ? 0 : (corner[a] == 1 ? 1 : -1) / grid.step[a];
    hat.phi *= factor;
    for (std::size_t b = 0; b < 3; ++b) hat.gradient[b] *= b == a ? slope : factor;
  }
  return hat;
}

/// u . D v
double product_through(const Point& u, const Point& D, const Point& v) {
  return u[0] * D[0] * v[0] + u[1] * D[1] * v[1] + u[2] * D[2] * v[2];
}

}  // namespace

// All elements have the same volume and all Gauss points the same weight, so both cancel.
FiniteElements assemble_elements(const Problem& problem, const Medium& medium, const Grid& grid) {
  Grid elements = grid, corners = grid;
  for (std::size_t a = 0; a < 3; ++a) {
    corners.n[a] = grid.n[a] > 1 ? 2 : 1;
    elements.n[a] -= corners.n[a] - 1;
  }
  FiniteElements system{Matrix(grid.size()), Matrix(grid.size())};
  for (std::size_t e = 0; e < elements.size(); ++e) {
    const Index origin = elements.index(e);
    if (medium.scale(origin) == 0) continue;
    Point D;
    for (std::size_t a = 0; a < 3; ++a) D[a] = medium.scale(origin) * problem.diffusivity(a);
    for (std::size_t q = 0; q < corners.size(); ++q) {
      for (std::size_t a = 0; a < corners.size(); ++a) {
        for (std::size_t b = 0; b < corners.size(); ++b) {
          const Hat hat_i = hat_at(grid, corners.index(a), corners.index(q));
          const Hat hat_j = hat_at(grid, corners.index(b), corners.index(q));
          const std::size_t i = grid.node(origin) + grid.node(corners.index(a));
          const std::size_t j = grid.node(origin) + grid.node(corners.index(b));
          system.M[i][problem.mass == Mass::lumped ? i : j] += hat_i.phi * hat_j.phi;
          system.K[i][j] += product_through(hat_i.gradient, D, hat_j.gradient);
        }
      }
    }
  }
  return system;
}

}  // namespace fibrowave::plain
