#include "paper/reproduce.hpp"

#include <doctest.h>

#include <set>

#include "formats/shipped.hpp"
#include "numerics/elementary.hpp"
#include "paper/claims.hpp"
#include "paper/figures.hpp"
#include "paper/report.hpp"
#include "support.hpp"

namespace fibrowave::paper {
namespace {

std::string verdict_on(const Table& claims, const char* id) {
  return rows_with(claims, "id", id).text(0, "verdict");
}

TEST_CASE("every published claim has a check, a figure and a rule, and every check a claim") {
  Checks checks = all_checks();
  std::set<std::string> figures, covered;
  const std::string manifest = read_file(source_path("codecheck.yml"));
  for (const Figure& figure : all_figures()) {
    figures.insert(figure.id);
    CHECK(contains(manifest, figure.id + std::string(".svg")) == starts_with(figure.id, "fig"));
  }
  const Table claims = shipped_table("reference/published/claims.csv");
  CHECK(claims.rows.size() >= 30);
  for (std::size_t row = 0; row < claims.rows.size(); ++row) {
    INFO(claims.text(row, "id"));
    CHECK(checks.erase(claims.text(row, "id")) == 1);
    CHECK(rows_with(verdict_rules(), "rule", claims.text(row, "rule")).rows.size() == 1);
    covered.insert(claims.text(row, "figure"));
  }
  CHECK(checks.empty());
  CHECK(covered == figures);
}

TEST_CASE("each rule gives each of its verdicts, and never agrees with a missing value") {
  using V = Verdict;
  CHECK(number(10.2, 9.8).verdict == V::reproduced);
  CHECK(number(10.4, 9.8).verdict == V::differs);
  CHECK(number(-82.5, -81, " mV").verdict == V::differs);
  CHECK(number(no_value, 9.8).verdict == V::differs);
  CHECK(limit(9.6, 10).verdict == V::reproduced);
  CHECK(limit(10.9, 10).verdict == V::ambiguous);
  CHECK(limit(11.1, 10).verdict == V::differs);
  CHECK(trend({1, 2, 3}, "rises").verdict == V::reproduced);
  CHECK(trend({1, 4, 3}, "rises").verdict == V::ambiguous);
  CHECK(trend({1, 2, 3}, "falls").verdict == V::differs);
  CHECK(trend({1, 2, no_value}, "rises").verdict == V::differs);
  CHECK(trend({1}, "rises").verdict == V::differs);
  CHECK(likeness({1, 104}, {1, 100}).verdict == V::reproduced);
  CHECK(likeness({1, 108}, {1, 100}).verdict == V::ambiguous);
  CHECK(likeness({1.2, 100}, {1, 100}).verdict == V::differs);
  CHECK(likeness({no_value}, {1}).verdict == V::differs);
  CHECK(constancy({1, 1, no_value}).verdict == V::differs);
  CHECK(contrast(0.7, 1, "").verdict == V::reproduced);
  CHECK(contrast(0.85, 1, "").verdict == V::ambiguous);
  CHECK(contrast(no_value, 1, "").verdict == V::differs);

  Table run({"propagated", "reach_mm"});
  run.add_row({no_value, 12});
  CHECK(outcome(run, "blocks").verdict == V::ambiguous);
  run.rows[0] = {0, 12};
  CHECK(outcome(run, "blocks").verdict == V::reproduced);
  run.rows[0] = {0, 0};
  CHECK(outcome(run, "blocks").verdict == V::differs);
}

TEST_CASE("a paced run is classed by its lost beats and its last two action potentials") {
  const auto classed = [](double propagated, double lost, double alternans) {
    Table run({"propagated", "lost_beats", "alternans_ms"});
    run.add_row({propagated, lost, alternans});
    return std::string(rhythm(run));
  };
  CHECK(classed(1, 0, -1) == steady_rhythm);
  CHECK(classed(1, 0, -30) == alternans_rhythm);
  CHECK(classed(1, 1, 30) == lost_rhythm);
  CHECK(classed(no_value, 0, no_value) == lost_rhythm);
}

TEST_CASE("a panel's table holds what it draws, under names with units") {
  PlotPanel panel{"", {"x (mm)"}, {"V_{α} (mV)"}, {"Speed (mm/ms)"}, {{"V_{m}", {7}, {8}}}};
  panel.heat = {2, 2, {1, 2, 3, 4}, 0, 0.1, 10, 20};
  CHECK(panel_table(panel).csv() ==
        "series,x_mm,V_alpha_mV,Speed_mm_per_ms\n"
        "map,0,10,1\nmap,0.1,10,2\nmap,0,20,3\nmap,0.1,20,4\nV_m,7,8,nan\n");
}

TEST_CASE("text stays text in the report") {
  const std::string attack = "<script>&\"";
  Report report{{attack}, {{"fig02", "", attack, {attack}}}, {}, {}};
  report.claims = Table({"id", "figure", "claim", "paper", "measured", "verdict", "place", "rule"});
  report.claims.add_row({attack, "fig02", attack, attack, attack, "differs", attack, attack});
  report.alternatives.causes = Table({"id", "verdict"});
  const std::string html = report_html(report);
  CHECK(contains(html, "&lt;script&gt;&amp;"));
  CHECK_FALSE(contains(html, "<script"));
}

TEST_CASE("reproduce refuses bad input before it writes anything") {
  const ScratchFolder scratch;
  for (const auto& [word, cause] : {std::pair{"fig15", "fig14"},
                                    {"fibroblast.count=3", "part of the paper's experiments"},
                                    {"fibroblast.gap_ns=1,2", "list"},
                                    {"tissue.dx_mm=0.3", "whole number of steps"},
                                    {"fibroblast.gapp_nS=1", "fibroblast.gap_nS"}}) {
    const ProgramResult result = run_program({"reproduce", word, "--out", scratch.path("out")});
    INFO(result.err);
    CHECK(result.status == 2);
    CHECK(contains(result.err, cause));
    CHECK_FALSE(scratch.has("out"));
  }
}

TEST_CASE("verdicts flip when Ggap is doubled" * doctest::test_suite("slow")) {
  const ScratchFolder scratch;
  const auto audit = [&](const char* gap) {
    return reproduce_paper({"fig05", "fig13"}, {gap, "time.dt_ms=0.02"}, scratch.path(gap), {{2}});
  };
  const Table usual = audit("fibroblast.gap_nS=0.5"), doubled = audit("fibroblast.gap_nS=1");
  for (const char* id : {"barrier-15-5", "theory-count", "theory-bracket"}) {
    INFO(id);
    CHECK(verdict_on(usual, id) == "reproduced");
    CHECK(verdict_on(doubled, id) == "differs");
  }
  CHECK(verdict_on(doubled, "barrier-18-5") == "reproduced");
}

TEST_CASE("an alternative that accounts for a claim is named") {
  const ScratchFolder scratch;
  const OutputFolder folder(scratch.path(), "reproduce.txt", "test");
  Lab lab(folder, "experiments", {}, {});
  const Table causes = try_alternatives(lab, {"linear-gf", "switch-m"}, false, {}).causes;
  CHECK(contains(cause_text(causes, "linear-gf", "differs"), "Passive"));
  CHECK_FALSE(contains(cause_text(causes, "linear-gf", "differs"), "Finite elements"));
  CHECK(cause_text(causes, "switch-m", "differs") == "No alternative accounts for it.");
}

TEST_CASE("reproduce gives the same bytes at once or in parts, on any threads" *
          doctest::test_suite("slow")) {
  const ScratchFolder scratch;
  const auto reproduce = [&](std::vector<std::string> words, const char* folder) {
    words.insert(words.begin(), {"reproduce", "time.dt_ms=0.02", "--out", scratch.path(folder)});
    return run_program(words).status;
  };
  REQUIRE(reproduce({"fig02", "fig11", "--threads", "2"}, "whole") == 0);
  REQUIRE(reproduce({"Fig11", "--threads", "1"}, "parts") == 0);
  CHECK_FALSE(scratch.has("parts/fig02.svg"));
  REQUIRE(reproduce({"fig2", "--threads", "1"}, "parts") == 0);
  CHECK(scratch.read("parts/SHA256SUMS") == scratch.read("whole/SHA256SUMS"));
  CHECK(starts_with(scratch.read("whole/claims.csv"), "id,figure,claim,paper,measured,verdict\n"));
  CHECK(run_shell("sha256sum -c SHA256SUMS", scratch.path("whole")).status == 0);

  CHECK(reproduce({"fig02", "fibroblast.gap_nS=1"}, "parts") == 2);
  CHECK(scratch.read("parts/claims.csv") == scratch.read("whole/claims.csv"));
}

}  // namespace
}  // namespace fibrowave::paper
