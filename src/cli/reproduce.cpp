#include "paper/reproduce.hpp"

#include <cstdio>

#include "cli/commands.hpp"
#include "paper/report.hpp"
#include "platform/process.hpp"

namespace fibrowave {
namespace {

int run_reproduce(const Arguments& arguments) {
  const std::string& folder = arguments.required("--out");
  const StudyOptions options{machine_of(arguments), arguments.has("--overwrite"), "reproduce"};
  catch_interrupts();
  const Table claims = reproduce_paper(arguments.words, arguments.assignments, folder, options);
  for (std::size_t row = 0; row < claims.rows.size(); ++row)
    std::printf("%-11s%-7s%-27s%s\n", claims.text(row, "verdict").c_str(),
                claims.text(row, "figure").c_str(), claims.text(row, "id").c_str(),
                claims.text(row, "measured").c_str());
  std::printf("\n%s\nOpen %s\n", paper::tally_text(claims).c_str(),
              join_path(folder, "report.html").c_str());
  return 0;
}

}  // namespace

Command reproduce_command() {
  return {
      "reproduce",
      "recompute the paper's figures, and audit its claims",
      R"(Usage: fibrowave reproduce [fig02 ... fig14] [beyond] [sensitivity] [key=value ...] --out DIR

Recomputes the named parts, or all of them, which takes a few minutes. DIR gets report.html,
claims.csv, an SVG per figure and a CSV per panel. A claim that differs is a result: the exit
status is still 0. Finished cases are kept, so the same command continues an interrupted run, and
further parts join the report in DIR.

  key=value     changes the model or the numerics of every experiment
  --out DIR     where the results go
  --overwrite   start again, and replace other results in DIR
  --threads N   threads to use (default: one per core); never changes a result
  --isa NAME    baseline, avx2 or avx512 (default: the widest); never changes a result

Examples:
  fibrowave reproduce --out out/paper
  fibrowave reproduce fig05 fig06 fibroblast.gap_nS=1 --out out/tighter
)",
      {"--out=", "--overwrite", "--threads=", "--isa="},
      run_reproduce};
}

}  // namespace fibrowave
