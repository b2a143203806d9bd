#include "verify/niederer.hpp"

#include "formats/number.hpp"
#include "formats/shipped.hpp"
#include "medium/check.hpp"
#include "platform/process.hpp"
#include "run/recorder.hpp"
#include "settings/plan.hpp"
#include "settings/setup.hpp"
#include "verify/ladder.hpp"
#include "verify/verify.hpp"

namespace fibrowave {
namespace {

constexpr const char* stored_runs = "reference/own/niederer.csv";

/// The step of the runs at dx 0.05, and so of the extrapolation in dx.
constexpr double limit_dt = 0.05;

struct SlabRun {
  std::string diffusion;
  double dx, dt;

  std::string label() const {
    return diffusion + ", dx " + format_number(dx) + ", dt " + format_number(dt);
  }
  Table row_in(const Table& runs) const {
    return rows_with(rows_with(rows_with(runs, "diffusion", diffusion), "dx_mm", dx), "dt_ms", dt);
  }
  double time_in(const Table& runs, const std::string& column) const {
    const Table row = row_in(runs);
    return row.rows.empty() ? no_value : row.number(0, column);
  }
};

std::vector<SlabRun> slab_runs(bool full) {
  if (!full) return {{"fd", 0.5, 0.01}, {"fe", 0.5, 0.01}, {"fd", 0.2, 0.01}};
  std::vector<SlabRun> runs;
  for (const char* diffusion : {"fd", "fe"}) {
    for (const double dx : {0.5, 0.2, 0.1})
      for (const double dt : {0.05, 0.01, 0.005}) runs.push_back({diffusion, dx, dt});
    runs.push_back({diffusion, 0.05, limit_dt});
  }
  return runs;
}

std::vector<std::string> time_columns() {
  std::vector<std::string> columns;
  for (int point = 1; point <= 9; ++point) columns.push_back(point_column(point));
  for (int part = 1; part < diagonal_parts; ++part) columns.push_back(diagonal_column(part));
  return columns;
}

Settings slab_settings() { return shipped_plan("data/niederer.ini").base; }

/// What `fibrowave run` does with these settings, until each point has activated.
std::vector<double> activation_times(const Verifier& verifier, const SlabRun& run,
                                     double expected_end_ms) {
  const Settings settings = verifier.settings(
      {"solver.diffusion=" + run.diffusion, "tissue.dx_mm=" + format_number(run.dx),
       "time.dt_ms=" + format_number(run.dt), "time.duration_ms=200"},
      slab_settings());
  Setup setup = checked_setup(settings);
  setup.protocol.activation_map = true;
  Experiment experiment(setup.problem, setup.protocol, verifier.machine);

  Progress progress(verifier.shows_progress ? run.label() : "");
  std::vector<double> times;
  for (const Point& at : probes_of(settings, experiment.solver().grid())) {
    while (!experiment.finished() && std::isnan(experiment.maps().activation_near_ms(at))) {
      experiment.step();
      const double t = experiment.solver().time_ms();
      if (progress.due()) progress.report(t / expected_end_ms, "t = " + format_rounded(t) + " ms");
    }
    times.push_back(std::round(experiment.maps().activation_near_ms(at) * 1e3) / 1e3);
  }
  return times;
}

/// The top rung of the ladder: at each point, the limit with the smaller error estimate.
Table slab_rung(const Table& runs) {
  Settings settings = slab_settings();
  settings.set("tissue.dx_mm", 0.5);
  const std::vector<Point> probes = probes_of(settings, grid_of(problem_of(settings)));
  Table rung({"x_mm", "y_mm", "z_mm", "activation_ms", "activation_ms_error"});
  for (int point = 1; point <= 9; ++point) {
    const Point& at = probes[point - 1];
    const std::string column = point_column(point);
    const Limit fd = niederer_limit(runs, "fd", column), fe = niederer_limit(runs, "fe", column);
    const Limit best = as_stored(fe.error < fd.error ? fe : fd);
    rung.add_row({at[0], at[1], at[2], best.value, best.error});
  }
  return rung;
}

}  // namespace

std::string point_column(int point) { return "P" + std::to_string(point) + "_ms"; }

std::string diagonal_column(int part) {
  if (part % diagonal_parts == 0) return point_column(part == 0 ? 1 : 8);
  return "diagonal_" + std::to_string(100 * part / diagonal_parts) + "_ms";
}

Table stored_niederer() { return shipped_table(stored_runs); }
Table published_niederer() { return shipped_table("reference/published/niederer.csv"); }

Limit niederer_limit(const Table& runs, const std::string& diffusion, const std::string& column) {
  const auto time = [&](double dx, double dt) {
    return SlabRun{diffusion, dx, dt}.time_in(runs, column);
  };
  const Limit in_dx = extrapolate({time(0.2, limit_dt), time(0.1, limit_dt), time(0.05, limit_dt)});
  const auto dt_correction = [&](double dx) {
    return richardson(time(dx, 0.01), time(dx, 0.005)) - time(dx, limit_dt);
  };
  const double coarse = dt_correction(0.2), fine = dt_correction(0.1);
  // The times are rounded to 0.001 ms, which the extrapolations can magnify to 0.003.
  return {in_dx.value + richardson(coarse, fine), in_dx.error + std::fabs(fine - coarse) + 0.003};
}

void judge_niederer(Verifier& verifier, const Table& runs) {
  const std::vector<double> range =
      rows_with(published_niederer(), "method", "range endpoint").numbers("P8_ms");
  for (const std::string diffusion : {"fd", "fe"}) {
    const SlabRun finest{diffusion, 0.1, 0.005};
    verifier.expect(finest.label() + ": P8, ms", (range[0] + range[1]) / 2,
                    finest.time_in(runs, "P8_ms"), (range[1] - range[0]) / 2,
                    "Niederer 2011, range of 11 codes");
  }
  for (int point = 1; point <= 9; ++point) {
    const std::string column = point_column(point);
    verifier.expect_same_limit("fe: limit of P" + std::to_string(point) + ", ms",
                               niederer_limit(runs, "fd", column),
                               niederer_limit(runs, "fe", column), "our limit with fd");
  }
  verifier.keep("reference/ladder/7-slab/probes.csv", slab_rung(runs));
}

void verify_niederer(Verifier& verifier) {
  const Table stored = stored_niederer();
  Table runs({"diffusion", "dx_mm", "dt_ms"});
  for (const std::string& column : time_columns()) runs.columns.push_back(column);
  for (const SlabRun& run : slab_runs(verifier.full)) {
    std::vector<double> expected;
    for (const std::string& column : time_columns())
      expected.push_back(run.time_in(stored, column));
    const std::vector<double> times = activation_times(verifier, run, run.time_in(stored, "P8_ms"));
    // What `fast` promises for a speed, and the rounding of both sides.
    verifier.expect_all(run.label() + ": worst activation, ms", expected, times, 0.001, 0.002,
                        "our stored run");
    TableRow row = {run.diffusion, run.dx, run.dt};
    row.insert(row.end(), times.begin(), times.end());
    runs.add_row(row);
  }
  if (verifier.full) {
    judge_niederer(verifier, runs);
    verifier.keep(stored_runs, runs);
  }
  const std::string source = verifier.full ? "fibrowave" : "fibrowave (stored runs)";
  verifier.keep("niederer.csv", niederer_comparison(verifier.full ? runs : stored, source));
  verifier.keep("niederer.svg", niederer_plot(verifier.full ? runs : stored, source));
}

}  // namespace fibrowave
