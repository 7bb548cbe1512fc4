#!/bin/sh
#SBATCH --job-name=estimable-merge
# The job that follows the array of submit.sh: merge.sbatch STUDY FOLDER [OPTION...]
set -eu

study=$1 folder=$2
shift 2
exec ${ESTIMABLE:-estimable} merge "$study" "$folder/shards" --out "$folder" --threads "${SLURM_CPUS_PER_TASK:-1}" "$@"
