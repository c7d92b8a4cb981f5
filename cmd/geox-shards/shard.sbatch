#!/usr/bin/env bash
#SBATCH --job-name=geox
#SBATCH --requeue
#
# One shard of a job, as a task of a Slurm job array. GNU parallel runs it too, with the number in GEOX_SHARD.
#
#   sbatch --array=1-N shard.sbatch N FOLDER geox-crossings [OPTION]... INPUT [OTHER]
#
# N+OFFSET in place of N adds the offset to each index, for shards past the cluster's MaxArraySize.
set -eu
count=${1%+*} offset=0 folder=$2 program=$3
[[ $1 != *+* ]] || offset=${1#*+}
shift 3
shard=${GEOX_SHARD:-$((SLURM_ARRAY_TASK_ID + offset))}

# The summary is written last, and so marks a finished shard. Only the merged layer needs a spatial index.
rm -f -- "$folder/$shard.json" "$folder/$shard.gpkg" "$folder/$shard.gpkg-journal"
exec "$program" --shard "$shard/$count" --lco SPATIAL_INDEX=NO --output "$folder/$shard.gpkg" \
  --summary "$folder/$shard.json" "$@"
