#include "compare/compare.hpp"

#include <cstdio>

#include "cli/commands.hpp"
#include "fibrowave/error.hpp"
#include "formats/number.hpp"

namespace fibrowave {
namespace {

constexpr const char* compare_help =
    R"(Usage: fibrowave compare A B [--abs X] [--rel X] [--common]

Compares a result A with a reference B: two CSV files, or the CSV files of two folders.
Columns are matched by name. Rows are matched by t_ms, with linear interpolation, or by
x_mm, y_mm and z_mm, or by beat, or else in order. Prints the largest difference in each
column and where the two first part.

  --abs X, --rel X  two values agree if |a - b| <= abs + rel max(|a|, |b|). One that is
                    left out is 0; with neither, --abs 1e-12 --rel 1e-9
  --common          files, columns, rows and times that one side lacks are no failure

Exits 1 if a value is beyond the tolerance or is nan on one side, if A lacks something
that B holds, if one ends early, or if nothing matched. A column NAME_error is taken as the
error estimate of NAME, and marks its side as the reference.

Example:
  fibrowave compare out/mine out/theirs --abs 0.1 --rel 0.002
)";

int run_compare(const Arguments& arguments) {
  if (!arguments.assignments.empty())
    throw InputError("compare takes no settings; if " + arguments.assignments[0] +
                     " is a path, write ./" + arguments.assignments[0]);
  if (arguments.words.size() != 2)
    throw InputError("compare needs two files or two folders; see fibrowave compare --help");
  const auto tolerance = [&](const std::string& option, double otherwise) {
    if (!arguments.has(option))
      return arguments.has("--abs") || arguments.has("--rel") ? 0 : otherwise;
    const double value = require_number(arguments.required(option), option);
    if (value < 0) throw InputError(option + " cannot be negative");
    return value;
  };
  const CompareOptions options{tolerance("--abs", 1e-12), tolerance("--rel", 1e-9),
                               arguments.has("--common")};
  const Comparison comparison = compare_paths(arguments.words[0], arguments.words[1], options);
  std::fputs(comparison.report().c_str(), stdout);
  return comparison.passed() ? 0 : 1;
}

}  // namespace

Command compare_command() {
  return {"compare",
          "compare two results, as CSV files or folders",
          compare_help,
          {"--abs=", "--rel=", "--common"},
          run_compare};
}

}  // namespace fibrowave
