#include "cli/commands.hpp"
#include "cli/study_command.hpp"
#include "fibrowave/error.hpp"
#include "study/stored_study.hpp"

namespace fibrowave {
namespace {

int run_merge(const Arguments& arguments) {
  const std::vector<std::string>& sources = arguments.words;
  if (sources.empty() || !arguments.assignments.empty())
    throw InputError("merge takes the folders of the shards, and no settings; see --help");
  const bool in_place = sources.size() == 1 && !arguments.has("--out");
  const std::string& folder = in_place ? sources[0] : arguments.required("--out");
  const Study study = stored_study(sources[0]);
  return report_study(study, merge_study(study, sources, folder, arguments.has("--overwrite")));
}

}  // namespace

Command merge_command() {
  return {"merge",
          "join the shards of a sweep or threshold",
          R"(Usage: fibrowave merge DIR [DIR ...] [--out DIR]

Joins what sweep or threshold left with --shard I/N into the files of a single run, byte for byte,
or names the shards that are missing or unfinished. Shards may share a folder or have one each.

  --out DIR    where the results go (default: the one folder given)
  --overwrite  replace other results in DIR

Example:
  fibrowave sweep tissue.length_mm=20 fibroblast.count=0:12:1 --shard 1/2 --out out/parts
  fibrowave sweep tissue.length_mm=20 fibroblast.count=0:12:1 --shard 2/2 --out out/parts
  fibrowave merge out/parts
)",
          {"--out=", "--overwrite"},
          run_merge};
}

}  // namespace fibrowave
