#!/bin/sh
# One shard of a sweep or threshold search, as a task of a Slurm job array. The first argument is
# the number of shards, and the rest is the fibrowave command:
#
#   job=$(sbatch --parsable --array=1-4 examples/slurm_array.sh 4 sweep study.ini --out out/study)
#   sbatch --dependency=afterany:"${job%%;*}" --wrap='fibrowave merge out/study'
#
# On some sites sbatch prints "jobid;cluster", and ${job%%;*} is then the number alone.
# If merge names unfinished shards, submit those again, as in --array=1,3-4, with the same
# arguments. FIBROWAVE is the path of the program, if it is not on PATH.
#
#SBATCH --job-name=fibrowave
#SBATCH --ntasks=1
#SBATCH --cpus-per-task=1
#SBATCH --time=01:00:00
set -eu
if [ -z "${SLURM_ARRAY_TASK_ID:-}" ] || [ $# -lt 2 ]; then
  echo "usage: sbatch --array=1-N slurm_array.sh N sweep|threshold ARGUMENTS... --out DIR" >&2
  exit 2
fi
shards=$1
shift
# exec, so that the scheduler's SIGTERM reaches fibrowave itself.
exec "${FIBROWAVE:-fibrowave}" "$@" --shard "$SLURM_ARRAY_TASK_ID/$shards" \
  --threads "${SLURM_CPUS_PER_TASK:-1}"
