// Explains a list of misfits by few causes. A misfit is in tolerances, so up to 1 is agreement.
#pragma once

#include <functional>
#include <optional>
#include <vector>

namespace fibrowave {

using Misfits = std::vector<double>;

struct LinearFit {
  std::vector<std::size_t> causes;
  std::vector<double> amounts;  ///< Of each cause.
  bool agrees;                  ///< No misfit above 1 is left.
};

/// Least squares for misfits = the sum of amounts[i] effects[causes[i]]. A cause whose effect those
/// before it can make up has the amount 0.
LinearFit fit_causes(const Misfits& misfits, const std::vector<Misfits>& effects,
                     const std::vector<std::size_t>& causes);

/// How far the amount of causes[i] can move, with the others free, before the fit grows by one
/// tolerance.
double amount_uncertainty(const std::vector<Misfits>& effects, std::vector<std::size_t> causes,
                          std::size_t i);

/// Every single cause that leaves no misfit above 1, or if there is none, every such pair.
std::vector<LinearFit> fits_of_one_or_two(const Misfits& misfits,
                                          const std::vector<Misfits>& effects);

/// A set of the first `count` causes that agrees and has none to spare, then each set that agrees
/// and differs from it in one cause. Empty if all of them together do not agree.
std::vector<LinearFit> fits_by_elimination(const Misfits& misfits,
                                           const std::vector<Misfits>& effects, std::size_t count);

/// A value from `low` to `high` at which no misfit is above 1, by Gauss-Newton steps from `start`.
std::optional<double> fit_parameter(const std::function<Misfits(double)>& misfits_at, double start,
                                    double low, double high);

}  // namespace fibrowave
