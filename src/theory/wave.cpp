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

bool in_range(double period) { return period >= shortest_period && period <= longest_period; }

double parameter_of(const TravellingWave& wave, Along along) {
  return along == Along::period ? wave.period : wave.count;
}
double least_stride(Along along) { return along == Along::period ? 0.5 : 0.005; }
/// The change of the period or the count that raises j at the end of a beat by about 1.
double parameter_unit(Along along) { return along == Along::period ? 100 : -10; }

/// Whether the last of these waves lies beyond a turning point.
bool has_turned(const std::vector<TravellingWave>& waves, Along along) {
  const auto p = [&](std::size_t back) { return parameter_of(waves[waves.size() - back], along); };
  return waves.size() > 2 && (p(1) - p(2)) * (p(2) - p(3)) < 0;
}

/// A wave, with all that is needed to find its neighbours.
class Member {
 public:
  /// The wave that pacing from the cells' initial state comes close to, if it does.
  static std::optional<Member> paced(const CoupledCells& cells, double period) {
    Member member(cells, {cells, period});
    State x = member.beat_.initial();
    for (int beat = 0; beat < 3; ++beat) {
      const std::optional<State> next = member.beat_.after(x);
      if (!next) return std::nullopt;
      member.beat_.update_axial_current();
      x = on_line(x, *next, beat == 0 ? 1 : 0.5);  // No alternans.
    }
    member.z_ = x;
    member.z_.push_back(member.wave().c);
    member.M_.assign(member.z_.size(), State(member.z_.size()));
    if (!member.settle(member.free_speed())) return std::nullopt;
    return member;
  }

  const TravellingWave& wave() const { return beat_.wave(); }

  /// Moves along the family until `target`, or until no stride above `least` succeeds, and returns
  /// the waves on the way.
  std::vector<TravellingWave> follow(Along along, double target, double least) {
    const double start = parameter_of(wave(), along);
    std::vector<TravellingWave> waves{wave()};
    march(start, target, along == Along::period ? start / 10 : 1, least, waves, along,
          [&](Member& next, double value) {
            next.move_to(along, value);
            return next.free_speed();
          });
    return waves;
  }

  /// Goes on from there in steps of the speed, which lead round the family's turning point.
  void follow_round(Along along, std::vector<TravellingWave>& waves) {
    z_.back() = parameter_of(wave(), along) / parameter_unit(along);
    for (std::size_t i = 0; i < z_.size(); ++i) M_[i].back() = M_.back()[i] = 0;
    march(wave().c, 0, wave().c / 60, wave().c / 300, waves, along,
          [&](Member& next, double c) { return next.free_parameter(along, c); });
  }

 private:
  Member(CoupledCells cells, WaveBeat beat) : cells_(std::move(cells)), beat_(std::move(beat)) {}

  void move_to(Along along, double value) {
    if (along == Along::count) cells_.count = value;
    beat_ = beat_.moved_to(cells_, along == Along::period ? value : wave().period);
  }

  /// One beat, which also improves the axial current, so that both converge together. The last
  /// unknown moves by `gain` times the j that the beat leaves over for the next front.
  std::optional<State> one_beat(State z, double c, double gain) {
    const double free = z.back();
    z.pop_back();
    std::optional<State> next = beat_.after(z, c);
    if (!next) return next;
    beat_.update_axial_current();
    next->push_back(free + gain * (wave().course.back().j - wave().course.front().j));
    return next;
  }
  Map free_speed() {
    return [this](const State& z) { return one_beat(z, z.back(), 0.5); };
  }
  Map free_parameter(Along along, double c) {
    return [this, along, c](const State& z) -> std::optional<State> {
      const double value = z.back() * parameter_unit(along);
      if (along == Along::period ? !in_range(value) : !(value >= 0 && value <= most_fibroblasts))
        return std::nullopt;
      move_to(along, value);
      return one_beat(z, c, -1);
    };
  }

  bool settle(const Map& map) {
    const std::optional<State> found = find_fixed_point(map, z_, M_, wave_tolerance, &M_);
    if (found) z_ = *found;
    return found.has_value();
  }

  /// Continuation along the secant. `map_at` gives a neighbour's map at a value of what is varied.
  void march(double reached, double target, double stride, double least,
             std::vector<TravellingWave>& waves, Along along,
             const std::function<Map(Member&, double)>& map_at) {
    double last_move = infinity;
    State last_z = z_;
    continue_towards(reached, target, stride, least, [&](double value) {
      Member next = *this;
      next.z_ = on_line(z_, last_z, (reached - value) / last_move);
      if (has_turned(waves, along) || !next.settle(map_at(next, value))) return false;
      last_z = z_;
      last_move = value - std::exchange(reached, value);
      *this = next;
      waves.push_back(wave());
      return true;
    });
  }

  CoupledCells cells_;
  WaveBeat beat_;
  State z_;     // The state ahead of the front, and then the speed or the parameter.
  Jacobian M_;  // The map's derivative, which starts at 0 and is learnt on the way.
};

// Where pacing loses a beat the wave may still exist. It is then followed from a longer period, or
// from tissue without fibroblasts.
std::optional<Member> nearest_member(const CoupledCells& cells, double period) {
  if (!in_range(period)) throw InputError("the travelling wave needs a period of 50 to 5000 ms");
  std::optional<Member> member = Member::paced(cells, period);
  for (double longer = period; !member && longer < 1000;)
    member = Member::paced(cells, longer *= 1.5);
  if (member) member->follow(Along::period, period, least_stride(Along::period));
  if (member || cells.count == 0) return member;
  member = nearest_member({cells.problem, 0}, period);
  if (member && member->wave().period == period)
    member->follow(Along::count, cells.count, least_stride(Along::count));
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
  std::vector<TravellingWave> waves = member->follow(
      along, along == Along::period ? shortest_period : most_fibroblasts, 50 * least_stride(along));
  member->follow_round(along, waves);
  return waves;
}

// The turn can be too sharp for a parabola, so this is the farthest wave that was found.
double turning_point(const std::vector<TravellingWave>& family, Along along) {
  return has_turned(family, along) ? parameter_of(family[family.size() - 2], along) : no_value;
}

}  // namespace fibrowave::theory
