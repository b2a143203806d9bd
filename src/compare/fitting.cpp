#include "compare/fitting.hpp"

#include <algorithm>
#include <numeric>

#include "numerics/elementary.hpp"

namespace fibrowave {
namespace {

double misfit_product(const Misfits& a, const Misfits& b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

bool all_agree(const Misfits& misfits) {
  return std::all_of(misfits.begin(), misfits.end(), [](double x) { return std::fabs(x) <= 1; });
}

/// Takes the part along `direction` out of `vector`, and returns how many times it was in it.
double take_out(const Misfits& direction, Misfits& vector) {
  const double length = misfit_product(direction, direction);
  const double amount = length > 0 ? misfit_product(direction, vector) / length : 0;
  for (std::size_t i = 0; i < vector.size(); ++i) vector[i] -= amount * direction[i];
  return amount;
}

/// Modified Gram-Schmidt. Returns the amounts, and leaves the residual in `left`.
std::vector<double> least_squares(Misfits& left, const std::vector<Misfits>& effects,
                                  const std::vector<std::size_t>& causes) {
  const std::size_t n = causes.size();
  std::vector<Misfits> basis;
  std::vector<double> overlap(n * n), amounts(n);
  for (std::size_t j = 0; j < n; ++j) {
    const Misfits& effect = effects[causes[j]];
    Misfits own = effect;
    for (std::size_t i = 0; i < j; ++i) overlap[i * n + j] = take_out(basis[i], own);
    if (misfit_product(own, own) < 1e-24 * misfit_product(effect, effect))
      std::fill(own.begin(), own.end(), 0);
    amounts[j] = take_out(own, left);
    basis.push_back(std::move(own));
  }
  for (std::size_t j = n; j-- > 0;)
    for (std::size_t i = 0; i < j; ++i) amounts[i] -= overlap[i * n + j] * amounts[j];
  return amounts;
}

}  // namespace

LinearFit fit_causes(const Misfits& misfits, const std::vector<Misfits>& effects,
                     const std::vector<std::size_t>& causes) {
  Misfits left = misfits;
  std::vector<double> amounts = least_squares(left, effects, causes);
  return {causes, std::move(amounts), all_agree(left)};
}

double amount_uncertainty(const std::vector<Misfits>& effects, std::vector<std::size_t> causes,
                          std::size_t i) {
  Misfits own = effects[causes[i]];
  causes.erase(causes.begin() + static_cast<std::ptrdiff_t>(i));
  least_squares(own, effects, causes);
  return 1 / std::sqrt(misfit_product(own, own));
}

std::vector<LinearFit> fits_of_one_or_two(const Misfits& misfits,
                                          const std::vector<Misfits>& effects) {
  std::vector<LinearFit> fits;
  const auto attempt = [&](const std::vector<std::size_t>& causes) {
    // Most sets are ruled out at once, by a misfit that no cause of theirs touches.
    const Misfits &first = effects[causes.front()], &last = effects[causes.back()];
    for (std::size_t i = 0; i < misfits.size(); ++i)
      if (std::fabs(misfits[i]) > 1 && first[i] == 0 && last[i] == 0) return;
    if (LinearFit fit = fit_causes(misfits, effects, causes); fit.agrees)
      fits.push_back(std::move(fit));
  };
  for (std::size_t a = 0; a < effects.size(); ++a) attempt({a});
  if (!fits.empty()) return fits;
  for (std::size_t a = 0; a < effects.size(); ++a)
    for (std::size_t b = a + 1; b < effects.size(); ++b) attempt({a, b});
  return fits;
}

std::vector<LinearFit> fits_by_elimination(const Misfits& misfits,
                                           const std::vector<Misfits>& effects, std::size_t count) {
  std::vector<std::size_t> all(count);
  std::iota(all.begin(), all.end(), 0);
  LinearFit best = fit_causes(misfits, effects, all);
  if (!best.agrees) return {};
  for (std::size_t i = count; i-- > 0;) {
    std::vector<std::size_t> fewer = best.causes;
    fewer.erase(fewer.begin() + static_cast<std::ptrdiff_t>(i));
    if (LinearFit fit = fit_causes(misfits, effects, fewer); fit.agrees) best = std::move(fit);
  }
  std::vector<LinearFit> fits = {best};
  for (const std::size_t other : all) {
    if (std::count(best.causes.begin(), best.causes.end(), other) != 0) continue;
    for (std::size_t i = 0; i < best.causes.size(); ++i) {
      std::vector<std::size_t> swapped = best.causes;
      swapped[i] = other;
      if (LinearFit fit = fit_causes(misfits, effects, swapped); fit.agrees)
        fits.push_back(std::move(fit));
    }
  }
  return fits;
}

std::optional<double> fit_parameter(const std::function<Misfits(double)>& misfits_at, double start,
                                    double low, double high) {
  const double range = high - low;
  double x = start;
  for (int iteration = 0; iteration < 40; ++iteration) {
    const double h = (x < low + range / 2 ? 1e-7 : -1e-7) * range;
    Misfits left = misfits_at(x), slope = misfits_at(x + h);
    for (std::size_t i = 0; i < slope.size(); ++i) slope[i] = (left[i] - slope[i]) / h;
    const double next =
        limited(x + limited(take_out(slope, left), -range / 10, range / 10), low, high);
    if (!(std::fabs(next - x) > 1e-13 * range)) break;
    x = next;
  }
  if (!all_agree(misfits_at(x))) return std::nullopt;
  return x;
}

}  // namespace fibrowave
