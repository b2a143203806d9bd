// Studies that release 1.0.0 began. The folders of first_format/ were written by it, from the
// cable of study_bench.hpp, and cut down to their settings, maps, record and part of their
// journals. sweep.csv is the table that it wrote for the whole sweep.
#include <doctest.h>

#include <cmath>

#include "run/biomarker_tables.hpp"
#include "study/study_bench.hpp"

namespace fibrowave {
namespace {

struct FirstFormatBench : StudyBench {
  FirstFormatBench() {
    std::filesystem::copy(source_path("tests/study/first_format"), path(),
                          std::filesystem::copy_options::recursive);
  }
};

TEST_CASE_FIXTURE(FirstFormatBench, "1.0.0: a sweep resumes, and its runs say what they lack") {
  const ProgramResult result = shell("fibrowave " + six_case_sweep + " --out sweep");
  REQUIRE(result.status == 0);
  CHECK(contains(result.err, "4 of 6 cases were finished earlier"));
  CHECK(contains(result.err, "4 of the 6 runs have this note"));
  const Table table = read_table(path("sweep/sweep.csv")), old = read_table(path("sweep.csv"));
  for (std::size_t row = 0; row < 4; ++row) {
    for (const std::string& column : old.columns)
      CHECK(table.text(row, column) == old.text(row, column));
    for (std::size_t k = 14; k < summary_columns().size(); ++k)
      CHECK(std::isnan(table.number(row, summary_columns()[k])));
    CHECK(contains(table.text(row, "note"), "fibrowave 1.0.0"));
  }
  CHECK(table.number(5, "cv_mm_per_ms") ==
        doctest::Approx(old.number(5, "cv_mm_per_ms")).epsilon(0.002));
  CHECK(shell("fibrowave sweep sweep/settings.ini --out sweep").out == result.out);
  CHECK_FALSE(
      contains(shell("fibrowave " + six_case_sweep + " --overwrite --out sweep").out, "1.0.0"));
}

TEST_CASE_FIXTURE(FirstFormatBench, "1.0.0: its runs outlast a change of the lists") {
  const std::string command = "fibrowave sweep cable.ini fibroblast.count=0,1 --keep --out sweep";
  CHECK(contains(shell(command).err, "1 of 2 cases were finished earlier"));
  CHECK(contains(shell(command).err, "1 of the 2 runs have this note"));
}

TEST_CASE_FIXTURE(FirstFormatBench, "1.0.0: a search goes on from the middle of a bisection") {
  const ProgramResult result = shell("fibrowave " + three_case_search + " --out search");
  CHECK(result.status == 0);
  CHECK(contains(result.err, "1 of 3 cases were finished earlier"));
  CHECK(contains(result.err, "9 of the 18 runs have this note"));
  const Table resumed = parse_table(result.out, "resumed"),
              fresh = parse_table(shell("fibrowave " + three_case_search + " --out fresh").out,
                                  "fresh");
  for (const char* column : {"passes_at", "blocks_at"})
    CHECK(resumed.numbers(column) == fresh.numbers(column));
  CHECK(contains(resumed.text(0, "note"), "fibrowave 1.0.0"));
}

TEST_CASE_FIXTURE(FirstFormatBench, "1.0.0: shards merge, also with one that runs today") {
  CHECK(contains(shell("fibrowave merge shards").err, "missing or unfinished: 3\n"));
  const std::string last = "fibrowave sweep shards/settings.ini --shard 3/3 --out ";
  const ProgramResult apart = shell(last + "last && fibrowave merge last shards --out all >table");
  CHECK(apart.status == 0);
  CHECK(contains(apart.err, "2 of the 3 runs have this note"));
  CHECK(read_table(path("table")).numbers("propagated") == std::vector<double>{1, 1, 1});

  shell("cp -r shards edited; echo 1,2 >edited/tissue_conductivity_map.csv");
  CHECK(shell("fibrowave merge edited last --out wrong").status == 2);
  CHECK(shell(last + "shards && fibrowave merge shards").status == 0);
  CHECK(read("shards/sweep.csv") == read("table"));
}

}  // namespace
}  // namespace fibrowave
