// Fuzz targets for what stands between a file and a run.
#include "formats/ini.hpp"
#include "fuzz/target.hpp"
#include "medium/check.hpp"
#include "run/recorder.hpp"
#include "run/run.hpp"
#include "settings/plan.hpp"
#include "settings/setup.hpp"
#include "support.hpp"

namespace fibrowave::fuzz {
namespace {

/// Maps are left out: they would open whatever path the fuzzer spells.
Plan plan_of(std::string_view bytes) {
  std::vector<std::string> assignments;
  for (const IniEntry& entry : parse_ini(bytes, "f"))
    if (const SettingRow* row = find_setting(entry.key, "").row; !row->names_file())
      assignments.push_back(entry.key + "=" + entry.value);
  return read_plan({}, assignments);
}

void settings(std::string_view bytes) {
  const Plan plan = plan_of(bytes);
  const Settings last = plan.settings(plan.cases() - 1);
  promise(plan_of(last.ini()).ini() == last.ini());
  if (last.number("tissue.length_mm") + last.number("tissue.width_mm") >
      100 * last.number("fibroblast.patch_mm"))
    return;
  const Problem problem = problem_of(last);
  if (grid_of(problem).size() > 500 || last.number("stimulus.beats") > 100) return;
  const Setup setup = checked_setup(last);
  Experiment experiment(setup.problem, setup.protocol);
  const Recorder recorder(last, experiment.solver(), experiment.expected_end_ms());
  for (int step = 0; step < 3 && !experiment.finished(); ++step) experiment.step();
}

/// Every ten bytes are a place in a real checkpoint's state and the double to put there. The
/// checksum is then made right, or no input would get past it.
void checkpoint(std::string_view bytes) {
  static const Settings small = Settings().with(
      {"tissue.length_mm=0.2", "tissue.width_mm=0", "stimulus.extent_mm=0.1", "fibroblast.count=1",
       "fibroblast.model=passive", "time.relax_ms=0.005", "time.duration_ms=0.015",
       "solver.reaction=rk4", "output.apd_map=on", "output.field_interval_ms=1"});
  static const ScratchFolder paused;
  if (!paused.has("checkpoint.bin")) run_to_folder(small, paused.path(), {{}, false, false, 0.005});
  const ScratchFolder out;
  std::filesystem::copy(paused.path(), out.path(), std::filesystem::copy_options::recursive);
  std::string body = out.read("checkpoint.bin");
  body.resize(body.size() - 64);
  const std::size_t first = body.find('\n') + 65, values = (body.size() - first) / 8;
  for (; bytes.size() >= 10; bytes.remove_prefix(10)) {
    const std::size_t place =
        static_cast<unsigned char>(bytes[0]) + 256 * static_cast<unsigned char>(bytes[1]);
    body.replace(first + 8 * (place % values), 8, bytes.substr(2, 8));
  }
  out.write("checkpoint.bin", body + sha256(body));
  run_to_folder(small, out.path(), {{}, false, true});
}

}  // namespace

Targets run_targets() { return {{"settings", settings}, {"checkpoint", checkpoint}}; }

}  // namespace fibrowave::fuzz
