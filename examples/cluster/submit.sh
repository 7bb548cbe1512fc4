#!/bin/sh
# Spreads a fit or a design over a Slurm job array, and merges the shards in a job that waits for it.
#
#   submit.sh VERB STUDY SHARDS FOLDER [OPTION...]
#   submit.sh design study.yaml 8 results --seed 3
#
# FOLDER gets shards/, logs/ and the results. The options go to every estimable command. The study, FOLDER and this
# script's folder must be on a file system that the nodes share. ESTIMABLE names the command, if it is not on the path.
# Slurm's own variables, such as SBATCH_PARTITION and SBATCH_TIMELIMIT, apply to both jobs; CPUS sets the cores of each.
set -eu

if [ $# -lt 4 ]; then
  echo "usage: $0 fit|design STUDY SHARDS FOLDER [OPTION...]" >&2
  exit 2
fi

verb=$1 study=$2 shards=$3 folder=$4
shift 4
here=$(dirname "$0")
mkdir -p "$folder/logs"

array=$(sbatch --parsable --array="1-$shards" --cpus-per-task="${CPUS:-1}" --output="$folder/logs/shard-%a.log" \
  "$here/shard.sbatch" "$verb" "$study" "$shards" "$folder" "$@")

# After any ending, not only a good one: the merge then names the shards that are missing, and does not wait for ever.
merge=$(sbatch --parsable --dependency="afterany:${array%%;*}" --cpus-per-task="${CPUS:-1}" \
  --output="$folder/logs/merge.log" "$here/merge.sbatch" "$study" "$folder" "$@")

echo "Submitted the array ${array%%;*} and its merge ${merge%%;*}. The results will be in $folder."
