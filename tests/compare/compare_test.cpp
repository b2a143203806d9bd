#include "compare/compare.hpp"

#include <doctest.h>

#include "support.hpp"

namespace fibrowave {
namespace {

Comparison compare_texts(const std::string& a, const std::string& b,
                         const CompareOptions& options = {}) {
  return compare_tables(parse_table(a, "a.csv"), parse_table(b, "b.csv"), options);
}

const char* const ramp_csv = "t_ms,v\n0,0\n1,10\n2,20\n3,30\n4,40\n";

TEST_CASE("compare: a trace that breaks down fails, however its writer spells that") {
  for (const std::string broken : {"nan", "-nan(ind)", "1.#QNAN", "-1.#IND", "******"}) {
    const std::string trace = "t_ms,v\n0,1\n1," + broken + "\n";
    INFO(broken);
    CHECK_FALSE(compare_texts(trace, trace).passed());
  }
}

TEST_CASE("compare: the largest difference and the first parting are told apart") {
  const char* const other = "V,T_MS\n0,0\n10.25,1\n21,2\n33,3\n40,4\n";
  const Comparison c = compare_texts(other, ramp_csv, {0.5});
  CHECK_FALSE(c.passed());
  const ColumnComparison& v = c.tables.at(0).columns.at(0);
  CHECK(v.largest == 3);
  CHECK(v.largest_at == "t_ms = 3");
  CHECK(v.first_apart == "t_ms = 2: 21 in A, 20 in B");
  CHECK(compare_texts(other, ramp_csv, {3}).passed());
  CHECK(compare_texts(other, ramp_csv, {0, 0.1}).passed());
  CHECK_FALSE(compare_texts(other, ramp_csv, {0, 0.09}).passed());
}

TEST_CASE("compare: the finer series is interpolated, in either order") {
  const char* const fine = "t_ms,v\n0,0\n0.5,0.25\n1,1\n1.5,2.25\n2,4\n";
  const char* const coarse = "t_ms,v\n0,0\n1,1\n2,4\n";
  CHECK(compare_texts(fine, coarse).passed());
  CHECK(compare_texts(coarse, fine).passed());
  CHECK(compare_texts(ramp_csv, "t_ms,v\n0,0\n2.5,25\n4,40\n").passed());
  CHECK_FALSE(compare_texts(ramp_csv, "t_ms,v\n0,0\n2.5,20\n4,40\n").passed());
  CHECK(compare_texts("t_ms,v\n0,1\n0.30000000000000004,2\n", "t_ms,v\n0,1\n0.3,2\n").passed());
  // Rows lost from the middle do not make a series count as the coarser one.
  CHECK_FALSE(compare_texts("t_ms,v\n0,0\n0.5,0.25\n2,4\n", fine).passed());
  CHECK(contains(error_of([] { compare_texts("t_ms,v\n0,0\n2,1\n1,2\n", ramp_csv); }), "a.csv:4"));
}

TEST_CASE("compare: nothing passes for want of evidence") {
  const CompareOptions loose{1e9, 1, true};
  for (const char* other : {"t_ms,w\n0,0\n4,40\n", "t_ms,v\n5,0\n6,0\n", "t_ms,v\n", "t_ms\n0\n4\n",
                            "t_ms,v\n0,0\n1,10\n2,nan\n3,30\n4,40\n", "t_ms,v\n0,0\n2,inf\n4,40\n",
                            "t_ms,v\n0,0\n1,10\n1.5,nan\n2,20\n3,30\n4,40\n",
                            "t_ms,v\n0,0\n1,10\n2,\n3,30\n4,40\n", "t_ms,v\n0,0\n2,oops\n4,40\n"}) {
    CAPTURE(other);
    CHECK_FALSE(compare_texts(other, ramp_csv, loose).passed());
    CHECK_FALSE(compare_texts(ramp_csv, other, loose).passed());
  }
  for (const char* empty : {"t_ms,v\n0,nan\n1,nan\n", "beat,v\n1,nan\n", "x_mm,v\n0,nan\n", "v\n"})
    CHECK(contains(compare_texts(empty, empty).failure(), "nothing was compared"));
  const char* const diverged = "t_ms,v\n0,0\n1,10\n2,nan\n";
  CHECK(contains(compare_texts(diverged, diverged, loose).report(), "first at t_ms = 2"));
  const Comparison partly = compare_texts("a,b\n1,nan\n", "a,b\n1,nan\n");
  CHECK(partly.passed());
  CHECK(contains(partly.report(), "1 with no value on either side"));
}

TEST_CASE("compare: what one side lacks is named, and fails") {
  const char* const cut = "t_ms,v\n0,0\n1,10\n2,20\n3,30\n";
  CHECK(contains(compare_texts(cut, ramp_csv).report(), "MISSING  only in B: t_ms from 3 to 4"));
  CHECK(contains(compare_texts(ramp_csv, cut).report(), "MISSING  only in A: t_ms from 3 to 4"));
  CHECK_FALSE(compare_texts(cut, ramp_csv).passed());
  CHECK(compare_texts(cut, ramp_csv, {0, 0, true}).passed());
  CHECK(contains(compare_texts("a\n1\n", "a,b\n1,2\n").report(), "MISSING  only in B: column b"));
  CHECK(contains(compare_texts("a,b\n1,2\n", "a\n1\n").report(), "skipped  only in A: column b"));
  CHECK_FALSE(compare_texts("a\n1\n2\n", "a\n1\n").passed());
  CHECK_FALSE(compare_texts("a\n1\n", "a\n1\n2\n").passed());
  CHECK_FALSE(compare_texts("branch,c\nfast,1\n", "branch,c\nslow,1\n").passed());
}

TEST_CASE("compare: maps are matched by coordinates, and the reference may hold fewer") {
  const char* const map =
      "x_mm,y_mm,z_mm,activation_ms\n0,0,0,1\n0.30000000000000004,0,0,2\n0,1,0,3\n";
  const char* const some = "y_mm,x_mm,activation_ms\n1,0,3\n0,0.3,2\n";
  CHECK(compare_texts(map, some).passed());
  CHECK(contains(compare_texts(some, map).report(), "MISSING  only in B: 1 of its 3 rows"));
  CHECK_FALSE(compare_texts(map, "x_mm,y_mm,activation_ms\n0,1,2\n").passed());
  CHECK_FALSE(compare_texts(map, "x_mm,y_mm,activation_ms\n0,1,3\n0.2,0,2\n").passed());
}

TEST_CASE("compare: error estimates are shown, mark the reference, and widen no tolerance") {
  const char* const reference = "t_ms,v,v_error\n1,10,0.5\n2,20,0.75\n";
  for (const Comparison& c :
       {compare_texts(ramp_csv, reference), compare_texts(reference, ramp_csv)}) {
    CHECK(c.passed());
    CHECK(contains(c.report(), "the reference's error is up to 0.75"));
    CHECK_FALSE(contains(c.report(), "v_error"));
  }
  CHECK_FALSE(compare_texts("t_ms,v\n1,10.1\n2,20\n", reference).passed());
  CHECK_FALSE(compare_texts(reference, "t_ms,v\n1,10\n").passed());
}

TEST_CASE("compare: the command, on files and folders") {
  const ScratchFolder scratch;
  for (const std::string side : {"a/", "b/"}) {
    scratch.write(side + "traces.csv", ramp_csv);
    scratch.write(side + "case/beats.csv", "beat,apd90_ms\n1,nan\n");
    scratch.write(side + "run.txt", side);
  }
  const auto run = [&](const std::string& words) {
    return run_shell(program_command({"compare"}) + " " + words, scratch.path());
  };
  CHECK(run("a b").status == 0);
  CHECK(run("a b/traces.csv").status == 0);
  scratch.write("a/traces.csv", replace_all(ramp_csv, "40", "40.01"));
  CHECK(run("a b").status == 1);
  CHECK(run("a b --abs 0.02").status == 0);
  scratch.write("b/summary.csv", "propagated\n1\n");
  CHECK(contains(run("a b --abs 1").out, "MISSING  only in B: summary.csv"));
  CHECK(run("a b --abs 1").status == 1);
  CHECK(run("a b --abs 1 --common").status == 0);
  CHECK(run("b a --abs 1").status == 0);
  scratch.write("a/SHA256SUMS", std::string(64, '0') + "  summary.csv\n");
  CHECK(contains(run("b a --abs 1").out, "MISSING  lost from B"));
  scratch.write("a/summary.csv.part", "");
  CHECK(contains(run("b a --abs 1").out, "MISSING  unfinished in B"));
  make_folders(scratch.path("empty"));
  CHECK(run("empty empty").status == 1);
  for (const char* bad : {"a", "a nowhere", "a b --abs -1", "a b --abs 0,01", "a b --rel nan"})
    CHECK(run(bad).status == 2);
}

}  // namespace
}  // namespace fibrowave
