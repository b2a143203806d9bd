#include <doctest.h>

#include <set>

#include "formats/shipped.hpp"
#include "support.hpp"
#include "verify/verify.hpp"

namespace fibrowave {
namespace {

std::vector<std::string> failed_hashes(const VerifyRequest& request) {
  const std::vector<Check> checks = run_checks(check_groups({"hashes"}).at(0), request).checks;
  const std::size_t cases = shipped_table("reference/hashes.csv").rows.size();
  CHECK(checks.size() == (request.full ? cases : cases - 1));
  std::vector<std::string> failed;
  for (const Check& check : checks)
    if (!check.passed()) failed.push_back(check.name);
  return failed;
}

}  // namespace

TEST_CASE("the hashed cases cover every model, pattern and method") {
  const Table cases = shipped_table("reference/hashes.csv");
  for (const SettingRow& setting : setting_rows()) {
    if (setting.kind != SettingRow::choice || starts_with(setting.key, "output.") ||
        starts_with(setting.key, "time.") || ends_with(setting.key, "_invert"))
      continue;
    std::set<std::string> used;
    for (std::size_t row = 0; row < cases.rows.size(); ++row)
      if (!starts_with(cases.text(row, "output"), "theory"))
        used.insert(Settings().with(split(cases.text(row, "settings"), ' ')).text(setting.key));
    INFO(setting.key);
    CHECK(used.size() == setting.choices.size());
  }
}

TEST_CASE("the hashes hold on three threads") {
  CHECK_MESSAGE(join(failed_hashes({Machine{3}}), "; ").empty(),
                "if results were meant to change, run make hashes");
}

TEST_CASE("a change in the tenth digit of one conductance fails every simulated hash" *
          doctest::test_suite("slow")) {
  const std::string failed = join(failed_hashes({{}, true, {"myocyte.scale_K1=1.000000001"}}), ";");
  const Table cases = shipped_table("reference/hashes.csv");
  for (std::size_t row = 0; row < cases.rows.size(); ++row)
    if (cases.text(row, "output") == "state" || cases.text(row, "output") == "checkpoint")
      CHECK(contains(failed, cases.text(row, "case")));
}

}  // namespace fibrowave
