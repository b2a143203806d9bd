// Shards as a cluster runs them: through the scheduler, and on a file system without locks.
#include <doctest.h>

#include "study/study_bench.hpp"

namespace fibrowave {
namespace {

/// Runs each task of an array, or a wrapped command, at once. It answers as Slurm does on a site
/// with several clusters, and refuses a dependency that is not just the job's number.
constexpr const char* mock_sbatch = R"(sbatch() {
  case "$1 $2" in
  "--parsable --array=1-"*)
    tasks=${2#*=1-}; shift 2
    for i in $(seq "$tasks"); do SLURM_ARRAY_TASK_ID=$i sh "$@" >/dev/null; done
    echo "4711;north" ;;
  "--dependency=afterany:4711 --wrap="*) sh -c "${2#--wrap=}" ;;
  *) echo "sbatch: error: Job dependency problem" >&2; return 1 ;;
  esac
}
)";

/// The two lines of a text that submit an array and its merge.
std::string slurm_recipe(const std::string& file) {
  std::string recipe;
  for (const std::string& line : split(read_file(source_path(file)), '\n'))
    if (const std::string bare = trim(replace_all(line, "# ", ""));
        starts_with(bare, "job=$(sbatch") || starts_with(bare, "sbatch --dependency"))
      recipe += bare + "\n";
  return recipe;
}

TEST_CASE_FIXTURE(StudyBench, "cluster: the Slurm recipes work where sbatch prints jobid;cluster") {
  write("examples/slurm_array.sh", read_file(source_path("examples/slurm_array.sh")));
  write("study.ini", tiny_cable_ini + std::string("[sweep]\nfibroblast.count = 0:4:1\n"));
  const std::string whole = shell("fibrowave sweep study.ini --out whole").out;
  for (const char* file : {"examples/slurm_array.sh", "docs/studies.md"}) {
    const ProgramResult result = shell("rm -rf out; " + (mock_sbatch + slurm_recipe(file)));
    CAPTURE(result.err);
    CHECK(result.out == whole);
    CHECK(has("out/study/finished/2-of-4.txt"));
  }
  CHECK(shell("SLURM_ARRAY_TASK_ID= sh examples/slurm_array.sh 2 sweep").status == 2);
}

}  // namespace
}  // namespace fibrowave
