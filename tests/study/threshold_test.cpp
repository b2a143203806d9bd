// The bisection alone, on made-up runs whose threshold is known.
#include "study/threshold.hpp"

#include <doctest.h>

#include <cmath>

#include "formats/number.hpp"
#include "numerics/elementary.hpp"
#include "run/biomarker_tables.hpp"

namespace fibrowave {
namespace {

/// `summary_at` gives the first columns of summary.csv: propagated, reach and speed.
Table bisected(const std::map<std::string, std::string>& options,
               const std::function<TableRow(double)>& summary_at) {
  const Study study = threshold_study({{}, {}, options});
  TableRow summary;
  int runs = 0;
  Table table(study.columns);
  table.add_row(study.solve(0, [&](double value) -> const TableRow& {
    if (++runs > 60) throw std::logic_error("the search does not end");
    summary = summary_at(value);
    summary.resize(summary_columns().size());
    return summary;
  }));
  return table;
}

TEST_CASE("threshold: any step is bracketed to the tolerance, whichever end passes") {
  for (const double tolerance : {30., 1.5, 1., 0.99, 0.1, 0.03, 1e-7})
    for (const double step : {0.2501, 1., 9.87654321, 10., 19.7})
      for (const double sign : {1, -1}) {
        const Table table = bisected(
            {{"vary", "fibroblast.count=19.75:0.25"}, {"tolerance", format_number(tolerance)}},
            [&](double x) { return TableRow{sign * x < sign * step}; });
        const double passes = table.number(0, "passes_at"), blocks = table.number(0, "blocks_at");
        CAPTURE(table.csv());
        CHECK(table.text(0, "status") == "found");
        CHECK(sign * passes < sign * step);
        CHECK(sign * blocks >= sign * step);
        CHECK(std::fabs(passes - blocks) <= tolerance);
      }
}

TEST_CASE("threshold: counts stay whole, and sizes stay on the grid") {
  const auto below = [](double x) { return TableRow{x < 7.33}; };
  CHECK(bisected({{"vary", "stimulus.beats=1:20"}, {"tolerance", "0.01"}}, below).csv() ==
        "passes_at,blocks_at,status\n7,8,found\n");
  CHECK(bisected({{"vary", "tissue.length_mm=1:20"}, {"tolerance", "0.01"}}, below).csv() ==
        "passes_at,blocks_at,status\n7.3,7.4,found\n");
}

TEST_CASE("threshold: an undecided run is never taken for a block") {
  const auto search = [](double low, double high) {
    return bisected({{"vary", "fibroblast.count=0:16"}, {"tolerance", "0.1"}},
                    [=](double x) {
                      return TableRow{x < low ? 1 : x > high ? 0 : no_value};
                    })
        .csv();
  };
  CHECK(search(9, 11) == "passes_at,blocks_at,status\n8,12,undecided\n");
  CHECK(search(9, 99) == "passes_at,blocks_at,status\nnan,nan,undecided\n");
}

TEST_CASE("threshold: a target is interpolated, and a dead wave is too slow for it") {
  const auto speed = [](double x) {
    return x < 9 ? TableRow{1, 50, 1 - x / 10} : TableRow{0, 2, no_value};
  };
  std::map<std::string, std::string> options = {
      {"vary", "fibroblast.count=0:20"}, {"tolerance", "1"}, {"target", "cv_mm_per_ms=0.67"}};
  const Table table = bisected(options, speed);
  CHECK(table.number(0, "passes_at") == 3);
  CHECK(table.number(0, "blocks_at") == 4);
  CHECK(table.number(0, "estimate") == doctest::Approx(3.3));
  options["target"] = "apd90_ms=300";
  CHECK(bisected(options, speed).text(0, "status") == "undecided");
}

}  // namespace
}  // namespace fibrowave
