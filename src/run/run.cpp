#include "run/run.hpp"

#include "fibrowave/error.hpp"
#include "formats/number.hpp"
#include "formats/text.hpp"
#include "platform/process.hpp"
#include "run/biomarker_tables.hpp"
#include "run/checkpoint.hpp"
#include "run/identity.hpp"
#include "run/pictures.hpp"
#include "run/recorder.hpp"
#include "run/results.hpp"
#include "settings/plan.hpp"
#include "settings/setup.hpp"
#include "settings/warnings.hpp"

namespace fibrowave {
namespace {

constexpr const char* checkpoint_name = "checkpoint.bin";

/// A folder keeps the text of its settings.ini, which an earlier release may have written.
std::string identity_text(const Settings& settings, const std::string& folder, bool resuming) {
  const std::string path = join_path(folder, "settings.ini");
  std::string identity = identity_at(path, settings.ini());
  if (!resuming || identity == read_file(path)) return identity;
  if (read_plan({path}, {}).ini() == identity)
    throw InputError("cannot resume: " + path + ", or a map or file that it names, has changed");
  throw InputError("cannot resume: the settings differ from " + path);
}

/// The share of the work that is done, counting each solved node and step once.
double fraction_done(const Experiment& experiment, double from_ms) {
  const Solver& solver = experiment.solver();
  const double paced = solver.paced().folding().solved.size(),
               relaxing = solver.relaxing().folding().solved.size();
  const auto work = [&](double t) { return t * (t < 0 ? relaxing : paced); };
  return (work(solver.time_ms()) - work(from_ms)) /
         (work(experiment.expected_end_ms()) - work(from_ms));
}

std::string run_text(const Experiment& experiment, const Machine& machine, double seconds) {
  const Solver& solver = experiment.solver();
  std::string text = build_text(machine.threads, isa_name(machine.isa), seconds) +
                     "nodes solved: " + format_number(solver.folding().solved.size()) + " of " +
                     format_number(solver.grid().size()) +
                     "\nD along: " + format_number(solver.problem().diffusivity(0)) +
                     " mm^2/ms\nD across: " + format_number(solver.problem().diffusivity(1)) +
                     " mm^2/ms\n";
  for (const std::string& note : experiment.notes()) text += "note: " + note + "\n";
  return text;
}

}  // namespace

std::optional<Table> run_to_folder(const Settings& settings, const std::string& path,
                                   const RunOptions& options) {
  const double started = seconds_now();
  Setup setup = checked_setup(settings);
  setup.protocol.activation_map = true;
  const Outputs outputs = outputs_of(settings, setup.problem);
  setup.protocol.apd_map = outputs.apd_map;
  Experiment experiment(setup.problem, setup.protocol, options.machine);
  const Solver& solver = experiment.solver();
  Recorder recorder(outputs, experiment, setup.protocol.duration_ms);
  WavePictures picture(solver, experiment.site());
  const Exchange exchange = [&](Archive& archive) {
    experiment.exchange(archive);
    recorder.exchange(archive);
    picture.exchange(archive);
  };
  const bool warns = options.warns && !options.label.empty();
  if (warns) {
    for (const std::string& idle : idle_keys(settings, solver.medium())) print_warning(idle);
    for (const std::string& map : setup.maps) std::fprintf(stderr, "fibrowave: %s\n", map.c_str());
    for (const std::string& doubt : setup.doubts) print_warning(doubt);
    if (options.resume && !path_exists(join_path(path, checkpoint_name)))
      print_warning(path + " holds no checkpoint, so the run starts from the beginning");
  }

  const bool resuming = path_exists(join_path(path, checkpoint_name)) && !options.overwrite;
  if (resuming && !options.resume)
    throw InputError(
        path +
        " holds an unfinished run; continue it with --resume, or discard it with --overwrite");
  const std::string identity =
      options.overwrite ? settings.ini() : identity_text(settings, path, resuming);
  if (resuming) restore_checkpoint(join_path(path, checkpoint_name), identity, exchange);
  const OutputFolder folder(path, "settings.ini", identity, {options.overwrite});
  for (const auto& [name, bytes] : settings.map_files()) folder.write(name, bytes);
  recorder.open(folder);

  bool watches_rest = warns && !setup.problem.initial_fields;  // a saved state may be in mid-beat
  const auto observe = [&] {
    if (watches_rest && solver.steps() <= 0 &&
        solver.value(0, experiment.site().node) >= setup.protocol.activation_mV) {
      print_warning(
          "the measuring site is above measure.activation_mV before the stimulus: the tissue has "
          "fired, or that level is too low");
      watches_rest = false;
    }
    if (solver.steps() < 0) return;
    recorder.observe();
    picture.observe();
  };
  if (!resuming) observe();
  Progress progress(options.label);
  const double first_ms = solver.time_ms(),
               pause_step = in_steps(options.pause_at_ms, setup.problem.dt_ms);
  double saved_at = seconds_now();
  for (unsigned count = 0; !experiment.finished(); ++count) {
    const bool pausing = solver.steps() >= pause_step, stopping = interrupted();
    const bool looks_at_clock = count % 16 == 0;
    if (pausing || stopping ||
        (looks_at_clock && seconds_now() > saved_at + 60 * options.checkpoint_minutes)) {
      save_checkpoint(folder.stream(checkpoint_name), identity, exchange);
      saved_at = seconds_now();
    }
    if (stopping)
      throw RunError("interrupted at t = " + format_number(solver.time_ms()) +
                     " ms and saved; continue with: fibrowave run --resume --out " + path);
    if (pausing) return std::nullopt;
    if (looks_at_clock && progress.due())
      progress.report(fraction_done(experiment, first_ms),
                      "t = " + format_rounded(solver.time_ms()) + " ms");
    experiment.step();
    observe();
  }

  recorder.finish();
  folder.write("spacetime.svg", plot_svg(picture.spacetime()));
  if (has_plane(solver.grid())) folder.write("snapshots.svg", plot_svg(picture.snapshots()));
  write_results(folder, experiment, setup.protocol, outputs);
  folder.write_unhashed("run.txt", run_text(experiment, options.machine, seconds_now() - started));
  folder.remove(checkpoint_name);
  folder.finish();
  if (warns)
    for (const std::string& note : experiment.notes())
      if (!starts_with(note, "pacing reached")) print_warning(note);  // the summary gives good news
  return summary_table(experiment.beats());
}

}  // namespace fibrowave
