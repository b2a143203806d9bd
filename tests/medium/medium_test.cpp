#include <numeric>

#include "formats/sha256.hpp"
#include "medium/patterns.hpp"
#include "simulate.hpp"

namespace fibrowave {
namespace {

/// The counts on the grid line through `at`.
std::vector<double> counts_along(std::size_t axis, const Problem& problem, Index at = {}) {
  const Medium medium(problem);
  std::vector<double> counts;
  for (at[axis] = 0; at[axis] < medium.grid().n[axis]; ++at[axis])
    counts.push_back(medium.count(at));
  return counts;
}

TEST_CASE("patterns: widths are full widths, and edges are shared out or left free") {
  using Counts = std::vector<double>;
  const std::string square = "tissue.length_mm=0.6 tissue.width_mm=0.6 fibroblast.count=8 ",
                    barrier = square + "fibroblast.pattern=barrier fibroblast.width_mm=",
                    strait = square + "fibroblast.pattern=strait fibroblast.width_mm=0.2 ";
  CHECK(counts_along(0, problem_from(barrier + "0.2")) == Counts{0, 0, 4, 8, 4, 0, 0});
  CHECK(counts_along(0, problem_from(barrier + "0.35")) == Counts{0, 2, 8, 8, 8, 2, 0});
  CHECK(counts_along(0, problem_from(barrier + "0.6")) == Counts(7, 8));
  CHECK(counts_along(0, problem_from(barrier + "0.2 fibroblast.edges=nodal")) ==
        Counts{0, 0, 0, 8, 0, 0, 0});
  CHECK(counts_along(1, problem_from(strait)) == Counts{8, 8, 4, 0, 4, 8, 8});
  CHECK(counts_along(1, problem_from(strait + "fibroblast.edges=nodal")) ==
        Counts{8, 8, 0, 0, 0, 8, 8});
  CHECK(counts_along(0, problem_from(strait + "fibroblast.lead_in_mm=0.2")) ==
        Counts{0, 0, 4, 8, 8, 8, 8});
}

TEST_CASE("patterns: a map is stretched over the tissue, and keeps its mean on any grid") {
  const ScratchFolder scratch;
  const std::string map =
      "tissue.length_mm=2 tissue.width_mm=1 fibroblast.pattern=map "
      "fibroblast.map=" +
      scratch.write("map.csv", "1,2,3\n4,5,9\n");
  for (const char* dx : {"1", "0.25", "0.1"}) {
    const Problem problem = problem_from(map + " tissue.dx_mm=" + dx);
    const Index n = Medium(problem).grid().n;
    const auto trapezium_mean = [](const std::vector<double>& v) {
      return (std::accumulate(v.begin(), v.end(), 0.0) - (v[0] + v.back()) / 2) / (v.size() - 1);
    };
    std::vector<double> rows(n[1]);
    for (std::size_t j = 0; j < n[1]; ++j)
      rows[j] = trapezium_mean(counts_along(0, problem, {0, j, 0}));
    CHECK_NEAR(trapezium_mean(rows), 4, 1e-6);
    CHECK(counts_along(1, problem).front() == 1);
    CHECK(counts_along(1, problem).back() == 4);
  }
}

TEST_CASE("patterns: a node beside a hole takes the mean count of its tissue alone") {
  Problem problem = problem_from("tissue.length_mm=0.5 tissue.width_mm=0");
  problem.conductivity_scale = {{1, 0, 1}, {0.11, 0.28}};
  problem.fibroblast_count = {{20, 0, 10, 3}, {0.11, 0.28, 0.3}};
  const std::vector<double> counts = counts_along(0, problem);
  CHECK(counts[1] == 20);
  CHECK(counts[2] == 0);
  CHECK_NEAR(counts[3], 5, 1e-4);
}

TEST_CASE("patterns: patches follow their seed, coverage and size") {
  const auto patches = [](double patch_mm, double coverage, std::uint64_t seed) {
    return patchy_pattern({20, 10, 0}, 7, patch_mm, coverage, seed).values;
  };
  for (const double coverage : {0.0, 0.3, 1.0}) {
    const std::vector<double> values = patches(1, coverage, 5);
    CHECK(std::count(values.begin(), values.end(), 7) == std::lround(coverage * values.size()));
  }
  CHECK(patches(1, 0.3, 5) != patches(1, 0.3, 6));

  const auto borders_per_row = [&](double patch_mm) {
    const std::vector<double> values = patches(patch_mm, 0.5, 5);
    double borders = 0;
    for (std::size_t i = 1; i < values.size(); ++i) borders += values[i] != values[i - 1];
    return borders / (100 / patch_mm);
  };
  CHECK_NEAR(borders_per_row(0.5) / borders_per_row(1), 2, 0.3);

  // A seed that someone has published must give the same tissue in every release.
  std::string picture;
  for (const double value : patches(1, 0.3, 1)) picture += value > 0 ? '#' : '.';
  CHECK(sha256(picture).substr(0, 16) == "1e61f94bb8393487");
}

TEST_CASE("pitfall: stimulus lands nowhere") {
  const ScratchFolder scratch;
  const std::string barrier = "fibroblast.count=5 fibroblast.pattern=barrier ",
                    strait = "fibroblast.count=5 fibroblast.pattern=strait ";
  for (const auto& fault : std::vector<std::pair<std::string, std::string>>{
           {"stimulus.extent_mm=0", "stimulus is empty"},
           {"stimulus.duration_ms=0", "stimulus 1 is empty"},
           {"stimulus.x_mm=50", "outside the tissue"},
           {"stimulus2.y_mm=11", "stimulus 2 is empty"},
           {"stimulus.z_mm=1", "stimulus 1 is empty"},
           {"tissue.conductivity_map=" + scratch.write("hole.csv", "0,1,1\n"), "in a hole"},
           {barrier, "needs fibroblast.width_mm"},
           {barrier + "fibroblast.width_mm=51", "cannot hold a barrier"},
           {barrier + "fibroblast.width_mm=0.05", "cannot hold a barrier"},
           {barrier + "fibroblast.width_mm=0.1 fibroblast.edges=nodal tissue.length_mm=1.1",
            "no node lies inside"},
           {strait + "fibroblast.width_mm=10", "cannot hold a strait"},
           {strait + "fibroblast.width_mm=1 tissue.width_mm=0", "cannot hold a strait"},
           {strait + "fibroblast.width_mm=1 fibroblast.lead_in_mm=50", "no room for the strait"}}) {
    const std::string message = error_of([&] { checked_setup(settings_from(fault.first)); });
    CHECK_MESSAGE(contains(message, fault.second), fault.first, ": ", message);
  }
}

}  // namespace
}  // namespace fibrowave
