// Crank-Nicolson: (M + dt/2 K) change = -dt K V.
//
// On a uniform medium that matrix is, up to terms in dt^2, the tensor product of one tridiagonal
// matrix per axis. The product is the preconditioner, so a few iterations suffice.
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
        nodes_(grid.size()),
        rule_(problem.mass == Mass::consistent ? gauss_quadrature : nodal_quadrature),
        right_(assemble(problem, medium, grid, {0, -problem.dt_ms, rule_, gauss_quadrature})),
        left_(assemble(problem, medium, grid, {1, problem.dt_ms / 2, rule_, gauss_quadrature})),
        sums_((nodes_ + chunk - 1) / chunk) {
    for (NodeVector* v : {&mass_, &change_, &r_, &z_, &p_, &q_}) *v = node_vector(grid);
    for (std::size_t node = 0; node < nodes_; ++node) {
      const double mass = lumped_mass(medium, grid, grid.index(node));
      mass_[node] = mass > 0 ? mass : 1;
    }
    for (std::size_t a = 0; a < 3; ++a) {
      if (grid.n[a] == 1) continue;
      const double k = problem.dt_ms / 2 * problem.diffusivity(a) / square(grid.step[a]);
      axes_.emplace_back(2 * (rule_.same + k), rule_.other - k, grid.n[a], grid.stride(a), nodes_);
    }
  }

  void advance(NodeVector& V, NodeVector& halfway) override {
    double *v = V.data(), *half = halfway.data(), *x = change_.data(), *r = r_.data();
    solve(dot_after(r_, r_, [=](std::size_t begin, std::size_t end) {
      // The tiny source keeps the tails of the solution out of the subnormal range.
      each(begin, end, [=](std::size_t i) { r[i] = 1e-100, x[i] = 0; });
      right_.apply(machine_.isa, begin / block_lanes, blocks_for(end), v, 1, r, r);
    }));
    for_chunks([=](std::size_t begin, std::size_t end) {
      each(begin, end, [=](std::size_t i) { half[i] = v[i] + x[i] / 2, v[i] += x[i]; });
    });
  }

 private:
  static constexpr std::size_t chunk = 1024;
  static constexpr int most_iterations = 10000;

  /// Conjugate gradients from change = 0, to a residual of 1e-8 of the first one, or 1e-12 mV.
  void solve(double rr) {
    double *x = change_.data(), *r = r_.data(), *p = p_.data(), *q = q_.data();
    const double *z = z_.data(), *mass = mass_.data();
    const double target = std::max(1e-16 * rr, 1e-24);
    double rz = infinity;
    for (int iteration = 0; rr > target; ++iteration) {
      if (iteration == most_iterations) throw RunError("the diffusion solver did not converge");
      for (const AxisSolver& axis : axes_)
        axis.solve(team_, machine_, &axis == axes_.data() ? r : z, z_.data());
      const double previous = rz;
      rz = dot_after(r_, z_, [](std::size_t, std::size_t) {});
      for_chunks([=, beta = rz / previous](std::size_t begin, std::size_t end) {
        each(begin, end, [=](std::size_t i) { p[i] = z[i] + beta * p[i], q[i] = mass[i] * p[i]; });
      });
      const double pq = dot_after(p_, q_, [=](std::size_t begin, std::size_t end) {
        left_.apply(machine_.isa, begin / block_lanes, blocks_for(end), p, 1, q, q);
      });
      rr = dot_after(r_, r_, [=, alpha = rz / pq](std::size_t begin, std::size_t end) {
        each(begin, end, [=](std::size_t i) { x[i] += alpha * p[i], r[i] -= alpha * q[i]; });
      });
    }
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
      for (std::size_t c = first; c < last; ++c) work(c * chunk, std::min(nodes_, (c + 1) * chunk));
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
  std::size_t nodes_;
  LineMass rule_;
  SparseMatrix right_, left_;
  std::vector<AxisSolver> axes_;
  std::vector<double> sums_;
  NodeVector mass_, change_, r_, z_, p_, q_;
};

}  // namespace

std::unique_ptr<Diffuser> implicit_diffuser(const Problem& problem, const Medium& medium,
                                            const Grid& grid, Team& team, const Machine& machine) {
  return std::make_unique<ImplicitDiffuser>(problem, medium, grid, team, machine);
}

}  // namespace fibrowave
