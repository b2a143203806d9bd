#include "compare/compare.hpp"

#include <algorithm>
#include <cstdio>

#include "cli/commands.hpp"
#include "fibrowave/error.hpp"
#include "formats/number.hpp"
#include "formats/text.hpp"
#include "platform/files.hpp"

namespace fibrowave {
namespace {

constexpr const char* compare_help =
    R"(Usage: fibrowave compare A B [--abs X] [--rel X] [--common] [OPTION ...]

Compares a result A with a reference B: two CSV files, or the CSV files of two folders.
A path such as built-in:reference/ladder/4-cable names files inside the program.
Columns are matched by name, and converted if their names or a row under them give other
units. Rows are matched by time, with linear interpolation, or by x_mm, y_mm and z_mm, or
by beat, or else in order. Prints the largest difference in each column and where the two
first part.

  --abs X, --rel X  two values agree if |a - b| <= abs + rel max(|a|, |b|). One that is
                    left out is 0; with neither, --abs 1e-12 --rel 1e-9
  --common          files, columns, rows and times that one side lacks are no failure
  --columns LIST    names for the columns of A, which then needs no header. Each item is
                    [THEIRS=]OURS[:UNIT]. THEIRS is a name or a number, and by default the
                    item's place in the list. UNIT is A's unit, or a factor. OURS "-" drops it
  --columns-b LIST  the same for B
  --from MS, --to MS  compare only these times of the reference
  --align           shift the result in time until the first upstrokes coincide
  --line X,Y,Z      compare along the line from the origin through this point, with a column
                    distance_mm. Six numbers give the start of the line first
  --plot FILE.svg   draw both sides and their difference
  --overwrite       replace that picture if it exists

Exits 1 if a value is beyond the tolerance or is nan on one side, if A lacks something
that B holds, if one ends early, or if nothing matched. A column NAME_error is taken as the
error estimate of NAME, and marks its side as the reference.

Examples:
  fibrowave compare out/mine out/theirs --abs 0.1 --rel 0.002
  fibrowave compare beat.txt built-in:reference/ladder/2-cell/traces.csv \
      --columns t_ms:s,p1_V_mV:V --align --from 5 --abs 0.1 --plot beat.svg
)";

std::vector<double> line_option(const std::string& text) {
  std::vector<double> line;
  for (const std::string& number : split(text, ','))
    line.push_back(require_number(number, "--line"));
  if (line.size() == 3) line.insert(line.begin(), 3, 0);
  if (line.size() != 6 || std::equal(line.begin(), line.begin() + 3, line.begin() + 3))
    throw InputError(
        "--line needs X,Y,Z of a point other than the origin, or of two different points");
  return line;
}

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
  const auto text = [&](const char* option) {
    return arguments.has(option) ? arguments.required(option) : "";
  };
  CompareOptions options{tolerance("--abs", 1e-12), tolerance("--rel", 1e-9),
                         arguments.has("--common")};
  if (arguments.has("--from")) options.from_ms = require_number(text("--from"), "--from");
  if (arguments.has("--to")) options.to_ms = require_number(text("--to"), "--to");
  if (options.from_ms > options.to_ms) throw InputError("--from cannot be later than --to");
  if (arguments.has("--line")) options.line = line_option(text("--line"));
  options.align = arguments.has("--align");
  options.columns_a = text("--columns");
  options.columns_b = text("--columns-b");
  options.keep_values = arguments.has("--plot");
  const std::string picture = text("--plot");
  if (options.keep_values && !ends_with(lower(picture), ".svg"))
    throw InputError("--plot needs the name of a file that ends in .svg");
  if (options.keep_values && path_exists(picture) && !arguments.has("--overwrite"))
    throw InputError(picture + " exists; add --overwrite to replace it");

  const Comparison comparison = compare_paths(arguments.words[0], arguments.words[1], options);
  std::fputs(comparison.report().c_str(), stdout);
  if (options.keep_values) {
    const std::string svg = plot_svg(comparison.picture());
    if (!parent_path(picture).empty()) make_folders(parent_path(picture));
    File file(picture, "wb");
    file.write(svg);
    file.close();
  }
  return comparison.passed() ? 0 : 1;
}

}  // namespace

Command compare_command() {
  return {"compare",
          "compare two results, as CSV files or folders",
          compare_help,
          {"--abs=", "--rel=", "--common", "--columns=", "--columns-b=", "--from=", "--to=",
           "--align", "--line=", "--plot=", "--overwrite"},
          run_compare};
}

}  // namespace fibrowave
