#include "formats/table.hpp"

#include <doctest.h>

#include "formats/csv_records.hpp"
#include "formats/refusals.hpp"
#include "numerics/elementary.hpp"
#include "support.hpp"

namespace fibrowave {
namespace {

TEST_CASE("table: CSV output is plain, and text cannot become a formula") {
  Table table({"name", "v_mV"});
  table.add_row({"a,\"b\"", -81.5});
  table.add_row({"=1+1", no_value});
  table.add_row({"-40", 0});
  CHECK(table.csv() == "name,v_mV\n\"a,\"\"b\"\"\",-81.5\n\"'=1+1\",nan\n-40,0\n");
  CHECK(table.number(0, "V_MV") == -81.5);
  CHECK(contains(error_of([&] { table.number(0, "v_mv2"); }), "'v_mV'"));
  CHECK(contains(error_of([&] { table.number(0, "name"); }), "not a number"));
  CHECK_THROWS_AS(table.add_row({1}), RunError);
}

TEST_CASE("table: files as people save them read like the clean one") {
  for (const char* saved : {
           "\xEF\xBB\xBFt_ms,v\r\n0,-81.5\r\n0.25,2",
           "t_ms;v\n0;-81,5\n0,25;2\n",
           "sep=;\nt_ms;v\n0;-81,5\n0,25;2\n",
           "t_ms;v\n0;-81.5\n0.25;2\n",
           "t_ms\tv\n0\t-81,5\n0,25\t2\n",
           "  t_ms   v\n 0  -81.5\n 0.25\t2 \n",
           "t_ms,v\n0,\"-81,5\"\n\"0,25\",2\n",
           "Run 3, second try\nExported\n\nt_ms , v,,\n,,,\n0, \u221281.5,,\n\n0.25 ,2e0,,\n",
           "# a \"comment\n\"t_ms\",\"v\"\n\"0\",\"-81.5\" # rest\n# x\n0.25,2 # peak, 1\n",
           "# t_ms,v\n0,-81.5\n0.25,2\n",
           ",t_ms,v\n0,0,-81.5\n1,0.25,2\n",
           "t_ms,v\n0,-81.5\nt_ms,v\n0.25,2\n",
       }) {
    const std::string text = saved;
    CAPTURE(text);
    CHECK(parse_table(text, "f").csv() == "t_ms,v\n0,-81.5\n0.25,2\n");
  }
  CHECK(parse_table("v,w\n#N/A,1\n,2\n", "f").csv() == "v,w\nnan,1\nnan,2\n");
}

TEST_CASE("table: ambiguous or broken input gets its line and cause") {
  check_refusals(parse_table,
                 {
                     {"a,b\n0,5,1,5\n", "f:2: this row has 4 cells"},
                     {"a\n0,01\n", "f:2: this row has 2 cells"},
                     {"a,b\n1,2\n3\n", "f:3: this row has 1 cell"},
                     {"a;b\n1,5;2\n1.234;3\n", "f:2: '1,5' has a comma, but a number on line 3"},
                     {"a\tb\n1,234\t2\n", "f:2: '1,234' may have a decimal comma or a thousands"},
                     {"a,b\n1,2\n\"3,4\n", "f:3: a quote is never closed"},
                     {"a,a\n1,2\n", "f:1: two columns are named 'a'"},
                     {"1,2\n3,4\n", "f:1: a header row"},
                     {"\n# nothing\n", "f is empty"},
                 });
}

TEST_CASE("table: too many cells are refused with their number") {
  CHECK(error_of([] { CsvReader("1,2\n3,4\n", "f", 3); }) ==
        "f holds about 4 cells; the limit is 3");
}

TEST_CASE("table: whatever we write reads back") {
  std::mt19937_64 random(3);
  for (int trial = 0; trial < 1000; ++trial) {
    Table table({"a", "b", "c"});
    for (auto rows = random() % 4; rows > 0; --rows) {
      std::string text;
      for (auto n = random() % 6; n > 0; --n) text += "x1 ,;\t\n\"'#=-|/"[random() % 14];
      TableRow row = {std::ldexp(random() % 4000, -4), -1.5, trim(text + "x")};
      std::swap(row[2], row[random() % 3]);
      table.add_row(row);
    }
    REQUIRE(parse_table(table.csv(), "f").csv() == table.csv());
  }
}

}  // namespace
}  // namespace fibrowave
