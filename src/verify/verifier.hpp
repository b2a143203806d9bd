// What a group of checks works with: the user's request, and a place to put its findings.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "formats/table.hpp"
#include "numerics/machine.hpp"
#include "plot/plot.hpp"
#include "settings/settings.hpp"
#include "verify/convergence.hpp"

namespace fibrowave {

struct Check {
  std::string name;
  TableCell expected, measured;  ///< Numbers, or texts that must be equal.
  double tolerance;              ///< Absolute.
  std::string origin;            ///< Of the expected value.

  /// False for NaN.
  bool passed() const;
};

struct VerifyRequest {
  Machine machine = {};
  bool full = false;
  std::vector<std::string> changes = {};  ///< Each key=value: a fault for the checks to find.
  bool shows_progress = false;            ///< Of long runs, on standard error.
};

struct Verifier : VerifyRequest {
  explicit Verifier(const VerifyRequest& request) : VerifyRequest(request) {}

  /// `base` with the assignments, and then the user's changes.
  Settings settings(const std::vector<std::string>& assignments, const Settings& base = {}) const {
    return base.with(assignments).with(changes);
  }

  void expect(const std::string& name, const TableCell& expected, const TableCell& measured,
              double tolerance, const std::string& origin) {
    checks.push_back({name, expected, measured, tolerance, origin});
  }
  /// One check, of the pair that uses most of its tolerance, absolute + relative |expected|. It
  /// fails if the lists are empty or differ in length.
  void expect_all(const std::string& name, const std::vector<double>& expected,
                  const std::vector<double>& measured, double absolute, double relative,
                  const std::string& origin);

  /// Two limits must agree within the sum of their error estimates.
  void expect_same_limit(const std::string& name, const Limit& expected, const Limit& measured,
                         const std::string& origin) {
    expect(name, expected.value, measured.value, expected.error + measured.error, origin);
  }

  /// Files for --out.
  void keep(const std::string& name, const Table& table) { files.emplace_back(name, table.csv()); }
  void keep(const std::string& name, const Plot& plot) { files.emplace_back(name, plot_svg(plot)); }

  std::vector<Check> checks;
  std::vector<std::pair<std::string, std::string>> files;
};

}  // namespace fibrowave
