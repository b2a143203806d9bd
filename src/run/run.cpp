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
#include "settings/plan.hpp"
#include "settings/setup.hpp"
#include "settings/warnings.hpp"

namespace fibrowave {
namespace {

constexpr const char* checkpoint_name = "checkpoint.bin";

void write_node_map(const OutputFolder& folder, const std::string& name, const std::string& column,
                    const Experiment& experiment, double (NodeMaps::*value)(const Index&) const) {
  const Grid& grid = experiment.solver().grid();
  OutputStream file = folder.stream(name);
  file.append(csv_header({"x_mm", "y_mm", "z_mm", column}));
  for (std::size_t node = 0; node < grid.size(); ++node) {
    const Point at = grid.position(grid.index(node));
    file.append(csv_numbers({at[0], at[1], at[2], (experiment.maps().*value)(grid.index(node))}));
  }
  file.finish();
}

void write_results(const OutputFolder& folder, const Experiment& experiment,
                   const std::vector<Point>& points, bool with_apd) {
  folder.write("beats.csv", beats_table(experiment.beats()).csv());
  write_node_map(folder, "activation.csv", "activation_ms", experiment, &NodeMaps::activation_ms);
  if (with_apd) write_node_map(folder, "apd.csv", "apd90_ms", experiment, &NodeMaps::apd90_ms);
  Table probes({"probe", "x_mm", "y_mm", "z_mm", "activation_ms"});
  for (const Point& at : points)
    probes.add_row(
        {probes.rows.size() + 1, at[0], at[1], at[2], experiment.maps().activation_near_ms(at)});
  folder.write("probes.csv", probes.csv());
  if (has_plane(experiment.solver().grid()))
    folder.write("maps.svg", plot_svg(maps_plot(experiment, with_apd)));
  folder.write("summary.csv", summary_table(experiment.beats()).csv());
}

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

void warn_of_oddities(const Settings& settings, const Setup& setup, const Experiment& experiment) {
  for (const std::string& key : settings.unused())
    print_warning(key + " has no effect with these settings");
  for (const std::string& doubt : setup.doubts) print_warning(doubt);
  for (const SettingRow& row : setting_rows()) {
    if (!starts_with(row.key, "fibroblast.") || settings.text(row.key) == row.standard) continue;
    if (!experiment.solver().medium().has_fibroblasts())
      print_warning("the tissue has no fibroblasts, although " + row.key + " is set");
    break;
  }
  if (const double last = experiment.summary().t_stimulus_ms; last > setup.protocol.duration_ms)
    print_warning("time.duration_ms ends the run before the last stimulus, at " +
                  format_number(last) + " ms");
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
  WavePictures picture(solver);
  const Exchange exchange = [&](Archive& archive) {
    experiment.exchange(archive);
    recorder.exchange(archive);
    picture.exchange(archive);
  };
  bool warns = options.warns && !options.label.empty();
  if (warns) {
    warn_of_oddities(settings, setup, experiment);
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

  const auto observe = [&] {
    if (warns && solver.steps() <= 0 &&
        solver.value(0, solver.grid().centre()) >= setup.protocol.activation_mV) {
      print_warning(
          "the centre is above measure.activation_mV before the stimulus: the tissue fires by "
          "itself, or that level is too low");
      warns = false;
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
  folder.write("spacetime.svg", plot_svg(picture.take_spacetime()));
  if (has_plane(solver.grid())) folder.write("snapshots.svg", plot_svg(picture.snapshots()));
  write_results(folder, experiment, recorder.probes(), setup.protocol.apd_map);
  folder.write_unhashed(
      "run.txt",
      build_text(options.machine.threads, isa_name(options.machine.isa), seconds_now() - started) +
          "nodes solved: " + format_number(solver.paced().folding().solved.size()) + " of " +
          format_number(solver.grid().size()) +
          "\nD along: " + format_number(setup.problem.diffusivity(0)) +
          " mm^2/ms\nD across: " + format_number(setup.problem.diffusivity(1)) + " mm^2/ms\n");
  folder.remove(checkpoint_name);
  folder.finish();
  return summary_table(experiment.beats());
}

}  // namespace fibrowave
