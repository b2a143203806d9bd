// Finite elements under the theta rule, which at theta = 1/2 is Crank-Nicolson:
//
//   (M + theta h K) change = h (M source - K V).
//
// Let P be the tensor product of that matrix along each axis alone. Where all elements are the
// same, the fibres lie along an axis and the mass is consistent, P differs from it only by terms
// in h^2, the order of the rule's own error. P then takes its place, and without a source the step
// falls apart into one of Crank-Nicolson along each axis. Otherwise P preconditions conjugate
// gradients.
#include <optional>

#include "fibrowave/error.hpp"
#include "numerics/elementary.hpp"
#include "numerics/tridiagonal.hpp"
#include "tuned/diffusion.hpp"
#include "tuned/laplacian.hpp"

namespace fibrowave {
namespace {

/// A dot product whose order of summation does not depend on the width of the vectors. Both
/// vectors hold whole blocks.
double ordered_dot(Isa isa, const double* a, const double* b, std::size_t count) {
  Lanes sums;
  vectorised(isa, [=, &sums] {
    Lanes running{};
    for (std::size_t i = 0; i < count; i += block_lanes)
      for (std::size_t l = 0; l < block_lanes; ++l) running[l] += a[i + l] * b[i + l];
    sums = running;
  });
  double sum = 0;
  for (const double part : sums.at) sum += part;
  return sum;
}

class ImplicitDiffuser final : public Diffuser {
 public:
  ImplicitDiffuser(const Problem& problem, const Medium& medium, const Grid& grid, Team& team,
                   const Machine& machine)
      : team_(team),
        machine_(machine),
        grid_(grid),
        dt_(problem.dt_ms),
        rule_(problem.mass == Mass::consistent ? gauss_quadrature : nodal_quadrature),
        direct_(medium.conducts_uniformly() && !medium.has_oblique_fibres() &&
                problem.mass == Mass::consistent),
        K_(element_matrix(medium, grid, problem.mass, 0, 1)),
        left_ms_(direct_ ? 0 : dt_ / 2),
        left_(element_matrix(medium, grid, problem.mass, 1, left_ms_)),
        sums_((grid.size() + chunk - 1) / chunk),
        mass_(node_vector(grid)),
        change_(node_vector(grid)) {
    if (!direct_)
      for (NodeVector* v : {&scale_, &r_, &z_, &p_, &q_}) *v = node_vector(grid);
    for (std::size_t node = 0; node < grid.size(); ++node) {
      const Index at = grid.index(node);
      mass_[node] = node_volume(medium, grid, at);
      double whole = 1;
      for (std::size_t a = 0; a < 3; ++a)
        whole /= grid.n[a] > 1 && (at[a] == 0 || at[a] + 1 == grid.n[a]) ? 2 : 1;
      if (!direct_ && mass_[node] > 0) scale_[node] = std::sqrt(whole / mass_[node]);
    }
    const Raster::Box plane = {{0, 0},
                               {direct_ ? 1 : grid.elements(0), direct_ ? 1 : grid.elements(1)}};
    for (std::size_t a = 0; a < 3; ++a) {
      if (grid.n[a] > 1) axes_[a].emplace(grid.n[a], grid.stride(a), grid.size(), team, machine);
      Raster::each(plane, [&](const Raster::Cell& e) {
        mean_rate_[a] += medium.diffusivity({e[0], e[1], 0}, {}).along(a) / square(grid.step[a]) /
                         Raster::size(plane);
      });
    }
  }

  void advance(NodeVector& V, NodeVector& halfway) override {
    if (direct_) return advance_by_axes(V.data(), halfway.data());
    double *v = V.data(), *half = halfway.data(), *b = r_.data();
    const double* x = change_.data();
    for_chunks([&](std::size_t begin, std::size_t end) {
      each(begin, end, [=](std::size_t i) { b[i] = above_subnormal; });
      add_product(K_, begin, end, v, -dt_, b);
    });
    conjugate_gradients(dt_ / 2, step_tolerance);
    for_chunks([&](std::size_t begin, std::size_t end) {
      each(begin, end, [=](std::size_t i) {
        half[i] = v[i] + x[i] / 2;
        v[i] += x[i];
      });
    });
  }

  void stride(NodeVector& V, const NodeVector& source, double h) override {
    constexpr double theta = 0.55;  // Above 1/2, so that stiff modes decay.
    double *v = V.data(), *b = (direct_ ? change_ : r_).data();
    const double* x = change_.data();
    for_chunks([&](std::size_t begin, std::size_t end) {
      multiply(begin, end, 0, source.data(), b);
      add_product(K_, begin, end, v, -1, b);
      each(begin, end, [=](std::size_t i) { b[i] = h * b[i] + above_subnormal; });
    });
    if (direct_)
      divide_by_P(theta * h, b);
    else
      conjugate_gradients(theta * h, 1e-5);
    for_chunks([&](std::size_t begin, std::size_t end) {
      each(begin, end, [=](std::size_t i) { v[i] += x[i]; });
    });
  }

 private:
  static constexpr std::size_t chunk = 1024;
  static constexpr double step_tolerance = 1e-8;
  static constexpr int most_iterations = 10000;
  /// Added to each right side, it keeps the tails of the solution out of the slow subnormal range.
  static constexpr double above_subnormal = 1e-100;

  /// Readies P for M + c K.
  void factorise(double c) {
    for (std::size_t a = 0; a < 3 && c != factorised_for_; ++a)
      if (const double k = c * mean_rate_[a]; axes_[a])
        axes_[a]->factorise(2 * (rule_.same + k), rule_.other - k, step_tolerance);
    factorised_for_ = c;
  }

  void advance_by_axes(double* v, double* half) {
    factorise(dt_ / 2);
    const double* from = v;
    for (std::size_t a = 3; a-- > 0;) {
      if (!axes_[a]) continue;
      const auto right = [k = dt_ * mean_rate_[a]](double here, double before, double after) {
        return k * ((before - here) + (after - here)) + above_subnormal;
      };
      if (grid_.stride(a) > 1)
        axes_[a]->solve(from, right, [=](std::size_t i, double x) { half[i] = from[i] + x; });
      else  // This is the last axis.
        axes_[a]->solve(from, right, [=](std::size_t i, double x) {
          const double end = from[i] + x;
          half[i] = (v[i] + end) / 2;
          v[i] = end;
        });
      from = half;
    }
  }

  void divide_by_P(double c, double* x) {
    factorise(c);
    for (auto& axis : axes_)
      if (axis) axis->solve(x);
  }

  /// Solves (M + c K) change = r from 0, until the residual has fallen by `tolerance`, or to 1e-12
  /// mV. The preconditioner is S P^-1 S, where the diagonal S makes up for the volume that holes
  /// take.
  void conjugate_gradients(double c, double tolerance) {
    double *x = change_.data(), *r = r_.data(), *z = z_.data(), *p = p_.data(), *q = q_.data();
    const double* S = scale_.data();
    double rr = dot_after(z_, z_, [&](std::size_t begin, std::size_t end) {
      each(begin, end, [=](std::size_t i) {
        x[i] = 0;
        p[i] = 0;
        z[i] = S[i] * r[i];
      });
    });
    const double target = std::max(square(tolerance) * rr, 1e-24);
    double rz = infinity;
    for (int iteration = 0; rr > target; ++iteration) {
      if (iteration == most_iterations) throw RunError("the diffusion solver did not converge");
      divide_by_P(c, z);
      const double previous = rz;
      rz = dot_after(r_, z_, [&](std::size_t begin, std::size_t end) {
        each(begin, end, [=](std::size_t i) { z[i] *= S[i]; });
      });
      for_chunks([&, beta = rz / previous](std::size_t begin, std::size_t end) {
        each(begin, end, [=](std::size_t i) { p[i] = z[i] + beta * p[i]; });
      });
      const double pq = dot_after(
          p_, q_, [&](std::size_t begin, std::size_t end) { multiply(begin, end, c, p, q); });
      rr = dot_after(z_, z_, [&, alpha = rz / pq](std::size_t begin, std::size_t end) {
        each(begin, end, [=](std::size_t i) {
          x[i] += alpha * p[i];
          r[i] -= alpha * q[i];
          z[i] = S[i] * r[i];
        });
      });
    }
  }

  /// out = (M + c K) v
  void multiply(std::size_t begin, std::size_t end, double c, const double* v, double* out) const {
    each(begin, end, [=, mass = mass_.data()](std::size_t i) { out[i] = mass[i] * v[i]; });
    add_product(left_, begin, end, v, 1, out);
    if (c != left_ms_) add_product(K_, begin, end, v, c - left_ms_, out);
  }

  void add_product(const SparseMatrix& A, std::size_t begin, std::size_t end, const double* v,
                   double factor, double* out) const {
    A.apply(machine_.isa, begin / block_lanes, blocks_for(end), v, factor, out, out);
  }

  template <class Update>
  void each(std::size_t begin, std::size_t end, Update update) const {
    vectorised(machine_.isa, [=] {
      FIBROWAVE_INDEPENDENT
      for (std::size_t i = begin; i < end; ++i) update(i);
    });
  }

  /// Chunks are fixed, so that sums do not depend on the number of threads.
  template <class Work>
  void for_chunks(const Work& work) {
    team_.share(sums_.size(), machine_.grain(2), [&](std::size_t first, std::size_t last, auto) {
      for (std::size_t c = first; c < last; ++c)
        work(c * chunk, std::min(grid_.size(), (c + 1) * chunk));
    });
  }

  /// Does `work` on each chunk, and returns the dot product of a and b after it.
  template <class Work>
  double dot_after(const NodeVector& a, const NodeVector& b, const Work& work) {
    for_chunks([&](std::size_t begin, std::size_t end) {
      work(begin, end);
      sums_[begin / chunk] =
          ordered_dot(machine_.isa, a.data() + begin, b.data() + begin, end - begin);
    });
    double sum = 0;
    for (const double part : sums_) sum += part;
    return sum;
  }

  Team& team_;
  Machine machine_;
  Grid grid_;
  double dt_;
  LineMass rule_;
  bool direct_;
  SparseMatrix K_;
  double left_ms_;     // the c that `multiply` is asked for most
  SparseMatrix left_;  // M + left_ms_ K
  std::array<std::optional<AxisSolver>, 3> axes_;
  Point mean_rate_{};  // D/h^2 along each axis
  double factorised_for_ = 0;
  std::vector<double> sums_;
  NodeVector mass_, change_, scale_, r_, z_, p_, q_;
};

}  // namespace

std::unique_ptr<Diffuser> implicit_diffuser(const Problem& problem, const Medium& medium,
                                            const Grid& grid, Team& team, const Machine& machine) {
  return std::make_unique<ImplicitDiffuser>(problem, medium, grid, team, machine);
}

}  // namespace fibrowave
