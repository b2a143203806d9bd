// Fuzz targets for what stands between a file and a run.
#include "formats/ini.hpp"
#include "formats/text.hpp"
#include "fuzz/target.hpp"
#include "medium/check.hpp"
#include "run/recorder.hpp"
#include "settings/plan.hpp"
#include "settings/setup.hpp"
#include "settings/start_state.hpp"
#include "settings/stimulus_settings.hpp"
#include "support.hpp"

namespace fibrowave::fuzz {
namespace {

void take_steps(const Settings& settings) {
  Setup setup = checked_setup(settings);
  const Outputs outputs = outputs_of(settings, setup.problem);
  Experiment experiment(setup.problem, setup.protocol);
  const Recorder recorder(outputs, experiment, setup.protocol.duration_ms);
  for (int step = 0; step < 3 && !experiment.finished(); ++step) experiment.step();
}

/// A key that names a file gets `file`, since it would open whatever path the fuzzer spells.
Plan plan_of(std::string_view bytes, const std::string& file) {
  std::vector<std::string> assignments;
  for (const IniEntry& entry : parse_ini(bytes, "f")) {
    const bool opens = find_setting(entry.key, "").row->names_file() && entry.value != "none";
    assignments.push_back(entry.key + "=" + (opens ? file : entry.value));
  }
  return read_plan({}, assignments);
}

/// A settings file and, after a ~, the one map or table that it can name.
void settings(std::string_view bytes) {
  static const ScratchFolder folder;
  const std::size_t end = std::min(bytes.find('~'), bytes.size());
  const std::string file =
      folder.write("file", std::string(bytes.substr(std::min(end + 1, bytes.size()))));
  const Plan plan = plan_of(bytes.substr(0, end), file);
  const Settings last = plan.settings(plan.cases() - 1);
  promise(plan_of(last.ini(), file).ini() == last.ini());
  if (last.number("tissue.length_mm") + last.number("tissue.width_mm") >
      100 * last.number("fibroblast.patch_mm"))
    return;
  if (grid_of(problem_of(last)).size() <= 500 && last.number("stimulus.beats") <= 100)
    take_steps(last);
}

/// Runs a tiny sheet whose setting `key` names a file of these bytes.
void run_with_file(const std::string& key, std::string_view bytes, const std::string& more) {
  static const ScratchFolder folder;
  static const Settings tiny = Settings().with(
      {"tissue.length_mm=0.2", "tissue.width_mm=0.1", "stimulus.extent_mm=0.1", "time.relax_ms=0",
       "time.duration_ms=1", "solver.reaction=rk4", "fibroblast.model=passive"});
  take_steps(tiny.with({key + "=" + folder.write("file", std::string(bytes)), more}));
}

void stimulus(std::string_view bytes) {
  const Stimulus pulse = parse_waveform(bytes, "f");
  promise(pulse.duration_ms > 0 && pulse.waveform.size() > 1);
  run_with_file("stimulus.file", bytes, "stimulus.beats=2");
}

/// The final state of a run, as `run --from` reads it.
void state(std::string_view bytes) { run_with_file("start.state", bytes, "fibroblast.count=1"); }

}  // namespace

Targets run_targets() { return {{"settings", settings}, {"stimulus", stimulus}, {"state", state}}; }

}  // namespace fibrowave::fuzz
