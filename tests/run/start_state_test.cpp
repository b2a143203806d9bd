#include "settings/start_state.hpp"

#include "run_support.hpp"

namespace fibrowave {
namespace {

const std::string saving_state = "output.final_state=on output.variables=all ";

/// The values of the last row of traces.csv, or of the first, without the time.
std::vector<double> traced_state(const ScratchFolder& work, const std::string& run, bool last) {
  const Table traces = read_table(work.path(run + "/traces.csv"));
  std::vector<double> values;
  for (const TableCell& cell : last ? traces.rows.back() : traces.rows.front())
    values.push_back(cell.number);
  values.erase(values.begin());
  return values;
}

TEST_CASE("start: a run that goes on from a state in mid-wave follows the unbroken run") {
  const ScratchFolder work;
  // Only part of the tissue has fibroblasts, and the state lacks the symmetry of the second run.
  const std::string line = tiny_sheet + saving_state +
                           "tissue.length_mm=4 fibroblast.pattern=barrier fibroblast.width_mm=1 "
                           "fibroblast.count=3 solver.reaction=rk4 time.dt_ms=0.005 ";
  REQUIRE(run_in(work, line + "time.duration_ms=6 --out whole").status == 0);
  REQUIRE(run_in(work, line + "time.duration_ms=3 --out first").status == 0);
  const std::string rest = "time.relax_ms=0 time.duration_ms=3 stimulus.amplitude_pA=0 ";
  REQUIRE(run_in(work, line + rest + "--from first --out second").status == 0);
  CHECK(traced_state(work, "first", true)[0] < -70);
  CHECK(traced_state(work, "whole", true)[0] > -30);
  // The solver's half step of diffusion is taken anew, which costs the splitting error of one step.
  CHECK(largest_difference(traced_state(work, "second", true), traced_state(work, "whole", true)) <
        1e-3);

  // The folder has its own copy of the state, so it resumes without the first.
  REQUIRE(run_in(work, line + rest + "--from first --pause-at 1 --out split").status == 0);
  std::filesystem::remove_all(work.path("first"));
  REQUIRE(run_in(work, "--resume --out split").status == 0);
  CHECK(work.read("split/SHA256SUMS") == work.read("second/SHA256SUMS"));
}

TEST_CASE("start: one cell's state fills a sheet with other settings, without a relaxation") {
  const ScratchFolder work;
  REQUIRE(run_in(work, one_cell + saving_state + "time.duration_ms=400 time.dt_ms=0.02 --out cell")
              .status == 0);
  const std::string sheet =
      "tissue.length_mm=3 tissue.width_mm=0.4 time.duration_ms=10 time.dt_ms=0.01 --from cell "
      "output.variables=all myocyte.scale_Kr=2 ";
  const ProgramResult result = run_in(work, sheet + "--out sheet");
  CHECK(contains(result.out, "propagated"));
  const std::vector<double> saved = traced_state(work, "cell", true);
  CHECK(largest_difference(traced_state(work, "sheet", false), saved) < 1e-12);
  REQUIRE(run_in(work, sheet + "time.relax_ms=20 fibroblast.count=2 --out relaxed").status == 0);
  CHECK(std::fabs(traced_state(work, "relaxed", false)[0] - saved[0]) > 0.1);

  for (const auto& [change, cause] : std::map<std::string, std::string>{
           {"--from sheet", "output.final_state=on"},
           {"--from cell myocyte.model=tt06_epi", "the cell models that it was saved with"}}) {
    const ProgramResult refused = run_in(work, change + " --out refused");
    CHECK(refused.status == 2);
    CHECK_MESSAGE(contains(refused.err, cause), refused.err);
    CHECK(!work.has("refused"));
  }
}

TEST_CASE("start: each node takes the nearest row, and a file that does not fit is refused") {
  Problem problem = problem_from("tissue.length_mm=0.4 tissue.width_mm=0.1");
  problem.myocyte = std::make_shared<BareMembrane>();
  const auto V_of = [&](const char* text) { return parse_start_state(text, "s.csv", problem)[0]; };
  const std::vector<double> V = {1, 1, 2, 2, 3, 1, 1, 2, 2, 3};
  CHECK(V_of("x_mm,V_mV\n0,1\n0.4,3\n0.2,2\n") == V);
  CHECK(V_of("V_mV;x_mm\r\n1;0\r\n2;0,2\r\n3;0,4\r\n") == V);
  CHECK(V_of("V_mV\n-80\n") == std::vector<double>{-80});
  for (const auto& refusal : std::map<std::string, std::string>{
           {"", "is empty"},
           {"V_mV\n", "no rows"},
           {"x_mm\n0\n", "no column V_mV"},
           {"V_mV,V_mV\n1,1\n", "two columns"},
           {"V_mV,q\n1,1\n", "no variable"},
           {"V_mV\nnan\n", "s.csv:2"},
           {"x_mm,V_mV\n0,1\n0.4,1,1\n", "s.csv:3"},
           {"x_mm,V_mV\n0,1\n0.5,1\n", "from 0 to 0.5 mm along x"},
           {"x_mm,y_mm,V_mV\n0,0,1\n0.4,0.1,1\n", "one row for each point"}}) {
    const std::string error = error_of([&] { V_of(refusal.first.c_str()); });
    CHECK_MESSAGE(contains(error, refusal.second), error);
  }
}

}  // namespace
}  // namespace fibrowave
