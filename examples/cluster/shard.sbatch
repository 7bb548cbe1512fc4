#!/bin/sh
#SBATCH --job-name=estimable-shard
#SBATCH --requeue
# One task of the array that submit.sh starts: shard.sbatch VERB STUDY SHARDS FOLDER [OPTION...]
set -eu

verb=$1 study=$2 shards=$3 folder=$4
shift 4
exec ${ESTIMABLE:-estimable} "$verb" "$study" --shard "$SLURM_ARRAY_TASK_ID/$shards" --out "$folder/shards" \
  --threads "${SLURM_CPUS_PER_TASK:-1}" "$@"
