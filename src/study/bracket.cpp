#include "study/bracket.hpp"

#include <algorithm>
#include <cmath>

#include "formats/number.hpp"

namespace fibrowave {
namespace {

Bracket bisect_interval(const Interval& whole, const TrialAt& trial_at) {
  const Trial low = trial_at(whole.low), high = trial_at(whole.high);
  if (!low.decided || !high.decided) return {Bracket::undecided};
  if (low.passes == high.passes) return {low.passes ? Bracket::both_pass : Bracket::both_block};
  Bracket bracket{Bracket::found, low.passes ? low : high, low.passes ? high : low};
  for (Interval left = whole; !left.is_cell();) {
    const Trial middle = trial_at(left.middle());
    if (!middle.decided) return {Bracket::undecided, bracket.pass, bracket.block};
    (middle.passes ? bracket.pass : bracket.block) = middle;
    (middle.passes == low.passes ? left.low : left.high) = middle.at;
  }
  return bracket;
}

/// Closes in on one cell from two trials that differ and lie on the edges of cells.
std::optional<Bracket> narrow_to_cell(Trial one, Trial other, const Interval& whole,
                                      const TrialAt& trial_at) {
  if (one.at > other.at) std::swap(one, other);
  for (;;) {
    const Interval cell = whole.cell_at((one.at + other.at) / 2);
    if (cell.low == one.at && cell.high == other.at)
      return Bracket{Bracket::found, one.passes ? one : other, one.passes ? other : one};
    const Trial middle = trial_at(cell.low > one.at ? cell.low : cell.high);
    if (!middle.decided) return std::nullopt;
    (middle.passes == one.passes ? one : other) = middle;
  }
}

}  // namespace

// Whole for a tolerance of 1 or more, and otherwise with one digit more than the tolerance.
double Interval::middle() const {
  const double exact = (low + high) / 2;
  if (spacing > 0)
    return require_number(format_rounded(std::round(exact / spacing) * spacing, 12), "--vary");
  double scale = 1;
  while (tolerance < 1 && tolerance * scale < 10) scale *= 10;
  return std::round(exact * scale) / scale;
}

Interval Interval::cell_at(double x) const {
  Interval cell = *this;
  while (!cell.is_cell()) {
    const double cut = cell.middle();
    (x < cut ? cell.high : cell.low) = cut;
  }
  return cell;
}

Bracket Curve::search(double place, const Interval& interval, const TrialAt& trial_at) {
  const double guess = guess_at(place);
  const std::optional<Bracket> walked =
      std::isnan(guess) ? std::nullopt : walk(guess, interval, trial_at);
  const Bracket bracket = walked ? *walked : bisect_interval(interval, trial_at);
  if (bracket.status == Bracket::found) {
    found_.push_back({place, (bracket.pass.at + bracket.block.at) / 2});
    // A neighbour is a poorer guess than `first_guess_` usually is.
    last_miss_ = found_.size() == 1 ? (interval.high - interval.low) / 16
                                    : std::fabs(found_.back().threshold - guess);
    low_passes_ = bracket.pass.at < bracket.block.at;
  }
  return bracket;
}

// Thresholds often go as (a + b x)/(c + x), so three points are continued in that form: the chord
// from the last point has a slope whose inverse is linear in x. Otherwise a straight line serves.
double Curve::guess_at(double place) const {
  if (found_.empty()) return first_guess_;
  const Found& last = found_.back();
  const auto back = [&](std::size_t k) { return found_[found_.size() - 1 - k]; };
  const auto run_per_rise = [&](std::size_t k) {
    return (back(k).place - last.place) / (back(k).threshold - last.threshold);
  };
  double run = found_.size() > 1 ? run_per_rise(1) : infinity;
  if (found_.size() > 2) {
    const double curved =
        run + (run - run_per_rise(2)) * (place - back(1).place) / (back(1).place - back(2).place);
    if (curved / run > 0.5) run = curved;
  }
  const double guess = last.threshold + (place - last.place) / run;
  return std::isfinite(guess) ? guess : last.threshold;
}

// Steps away from the guess in strides that grow, until the outcome changes.
std::optional<Bracket> Curve::walk(double guess, const Interval& interval,
                                   const TrialAt& trial_at) {
  const Interval cell = interval.cell_at(guess);
  const bool starts_low = guess - cell.low < cell.high - guess;
  Trial last = trial_at(starts_low ? cell.low : cell.high);
  if (!last.decided) return std::nullopt;
  if (!low_passes_) {
    const Trial beside = trial_at(starts_low ? cell.high : cell.low);
    if (!beside.decided) return std::nullopt;
    if (beside.passes != last.passes) return narrow_to_cell(last, beside, interval, trial_at);
    const Trial low = trial_at(interval.low);
    if (!low.decided) return std::nullopt;
    low_passes_ = low.passes;
  }
  const bool rising = last.passes == *low_passes_;
  double stride = std::max((cell.high - cell.low) / 2, last_miss_ / 2);
  while (last.at != (rising ? interval.high : interval.low)) {
    const Trial next = trial_at(rising ? interval.cell_at(last.at + stride).high
                                       : interval.cell_at(last.at - stride).low);
    if (!next.decided) return std::nullopt;
    if (next.passes != last.passes) return narrow_to_cell(last, next, interval, trial_at);
    last = next;
    stride *= 2.5;
  }
  return std::nullopt;
}

}  // namespace fibrowave
