#include "settings/stimulus_settings.hpp"

#include "fibrowave/error.hpp"
#include "formats/number.hpp"
#include "medium/check.hpp"

namespace fibrowave {
namespace {

Stimulus stimulus_of(const Settings& settings, const std::string& section) {
  const auto number = [&](const std::string& name) {
    return settings.number(section + "." + name);
  };
  Stimulus stimulus;
  stimulus.low_mm = {number("x_mm"), number("y_mm"), number("z_mm")};
  const Point extent = {number("extent_mm"), number("extent_y_mm"), number("extent_z_mm")};
  for (std::size_t a = 0; a < 3; ++a) {
    if (extent[a] == 0) throw InputError(section + " is empty: an extent is 0");
    if (extent[a] > 0) stimulus.high_mm[a] = stimulus.low_mm[a] + extent[a];
  }
  stimulus.amplitude_pA = number("amplitude_pA");
  stimulus.start_ms = number("start_ms");
  stimulus.duration_ms = number("duration_ms");
  stimulus.beats = static_cast<int>(number("beats"));
  if (stimulus.beats > 1) stimulus.period_ms = number("period_ms");
  return stimulus;
}

}  // namespace

// clang-format off
void add_stimulus_keys(SettingList& t) {
  const Stimulus s;
  t.number("stimulus.amplitude_pA", s.amplitude_pA, -1e5, 1e5, "per 100 pF of myocyte; negative depolarises");
  t.number("stimulus.duration_ms", s.duration_ms, 0, 1e6, "length of a pulse");
  t.whole("stimulus.beats", s.beats, 1, most_beats, "number of pulses");
  t.number("stimulus.period_ms", s.period_ms, 1, 1e7, "time from one pulse to the next");
  t.number("stimulus.start_ms", s.start_ms, 0, 1e8, "time of the first pulse");
  t.number("stimulus.x_mm", 0, 0, 1e4, "lower x of the stimulated box");
  t.number("stimulus.y_mm", 0, 0, 1e4, "its lower y");
  t.number("stimulus.z_mm", 0, 0, 1e4, "its lower z");
  t.number("stimulus.extent_mm", s.high_mm[0], 0, 1e4, "its size along x");
  t.optional("stimulus.extent_y_mm", "all", 0, 1e4, "its size along y");
  t.optional("stimulus.extent_z_mm", "all", 0, 1e4, "its size along z");
}
// clang-format on

void read_stimuli(const Settings& settings, Problem& p) {
  p.stimuli.clear();
  double beats = 0;
  for (const std::string& section : settings.stimulus_sections())
    beats += p.stimuli.emplace_back(stimulus_of(settings, section)).beats;
  if (beats > most_beats)
    throw InputError("the stimuli have " + format_number(beats) + " beats in all; the limit is " +
                     format_number(most_beats));
}

}  // namespace fibrowave
