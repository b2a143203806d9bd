// A wave is a fixed point of WaveBeat::after, and a family is followed from one to the next.
#include "theory/wave.hpp"

#include <utility>

#include "fibrowave/error.hpp"
#include "theory/fixed_point.hpp"
#include "theory/wave_beat.hpp"

namespace fibrowave::theory {
namespace {

constexpr double shortest_period = 50, longest_period = 5000, most_fibroblasts = 1000;
/// 0.002 mV. The adaptive steps of the front leave a noise of a tenth of this.
constexpr double wave_tolerance = 2e-5;

double parameter_of(const TravellingWave& wave, Along along) {
  return along == Along::period ? wave.period : wave.count;
}
double least_stride(Along along) { return along == Along::period ? 0.5 : 0.005; }

/// A wave, with all that is needed to find its neighbours.
class Member {
 public:
  /// The wave that pacing from the cells' initial state comes close to, if it does.
  static std::optional<Member> paced(const CoupledCells& cells, double period) {
    Member member(cells, {cells, period});
    for (int beat = 0; beat < 3; ++beat) {
      const std::optional<State> next = member.improving_map()(member.x_);
      if (!next) return std::nullopt;
      member.x_ = on_line(member.x_, *next, beat == 0 ? 1 : 0.5);  // No alternans.
    }
    if (!member.settle()) return std::nullopt;
    return member;
  }

  const TravellingWave& wave() const { return beat_.wave(); }

  /// Moves along the family until `target` or the family's end, and returns the waves on the way.
  std::vector<TravellingWave> follow(Along along, double target) {
    std::vector<TravellingWave> waves;
    const bool by_period = along == Along::period;
    double reached = parameter_of(wave(), along), last_move = infinity;
    State last_x = x_;
    const auto attempt = [&](double value) {
      Member next = *this;
      if (!by_period) next.cells_.count = value;
      next.beat_ = beat_.moved_to(next.cells_, by_period ? value : wave().period);
      next.x_ = on_line(x_, last_x, (reached - value) / last_move);  // Along the secant.
      if (!next.settle()) {
        if (!std::exchange(differenced_, true)) M_ = differentiate(fixed_map(), x_, 2e-4);
        return false;
      }
      last_x = x_;
      last_move = value - std::exchange(reached, value);
      *this = next;
      waves.push_back(wave());
      return true;
    };
    continue_towards(reached, target, by_period ? reached / 10 : 1, least_stride(along), attempt);
    return waves;
  }

 private:
  Member(CoupledCells cells, WaveBeat beat)
      : cells_(std::move(cells)),
        beat_(std::move(beat)),
        x_(beat_.initial()),
        M_(x_.size(), State(x_.size())) {}

  /// Each call also improves the axial current, so that both converge together.
  Map improving_map() {
    return [this](const State& x) {
      std::optional<State> next = beat_.after(x);
      if (next) beat_.update_axial_current();
      return next;
    };
  }

  Map fixed_map() const {
    return [beat = beat_](const State& x) mutable { return beat.after(x); };
  }

  bool settle() {
    differenced_ = false;
    const std::optional<State> found =
        find_fixed_point(improving_map(), x_, M_, wave_tolerance, &M_);
    if (found) x_ = *found;
    return found.has_value();
  }

  CoupledCells cells_;
  WaveBeat beat_;
  State x_;
  // The map's derivative starts at 0 and is learnt on the way. Differences cost a beat for each
  // variable, so they are only taken when a step along the family has failed.
  Jacobian M_;
  bool differenced_ = false;
};

// Where pacing loses a beat the wave may still exist. It is then followed from a longer period, or
// from tissue without fibroblasts.
std::optional<Member> nearest_member(const CoupledCells& cells, double period) {
  if (!(period >= shortest_period && period <= longest_period))
    throw InputError("the travelling wave needs a period of 50 to 5000 ms");
  std::optional<Member> member = Member::paced(cells, period);
  for (double longer = period; !member && longer < 1000;)
    member = Member::paced(cells, longer *= 1.5);
  if (member) member->follow(Along::period, period);
  if (member || cells.count == 0) return member;
  member = nearest_member({cells.problem, 0}, period);
  if (member && member->wave().period == period) member->follow(Along::count, cells.count);
  return member;
}

}  // namespace

std::optional<TravellingWave> solve_wave(const CoupledCells& cells, double period) {
  const std::optional<Member> member = nearest_member(cells, period);
  if (!member) return std::nullopt;
  return member->wave();
}

std::vector<TravellingWave> wave_family(const CoupledCells& cells, double period, Along along) {
  std::optional<Member> member = nearest_member(cells, period);
  if (!member || member->wave().period != period || member->wave().count != cells.count) return {};
  const TravellingWave first = member->wave();
  std::vector<TravellingWave> waves =
      member->follow(along, along == Along::period ? shortest_period : most_fibroblasts);
  waves.insert(waves.begin(), first);
  return waves;
}

// Near a turning point the parameter p is a parabola in c. This is its vertex, from the divided
// differences of the last three waves.
double turning_point(const std::vector<TravellingWave>& family, Along along) {
  if (family.size() < 3) return no_value;
  const TravellingWave* last = &family[family.size() - 3];
  const auto p = [&](std::size_t k) { return parameter_of(last[k], along); };
  const auto slope = [&](std::size_t k) { return (p(k + 1) - p(k)) / (last[k + 1].c - last[k].c); };
  const double bend = (slope(1) - slope(0)) / (last[2].c - last[0].c);
  const double beyond = -square(slope(1) + bend * (last[2].c - last[1].c)) / (4 * bend);
  const bool close_ahead =
      beyond * (p(2) - p(1)) > 0 && std::fabs(beyond) < 8 * least_stride(along);
  return close_ahead ? p(2) + beyond : no_value;
}

}  // namespace fibrowave::theory
