#!/bin/bash
#SBATCH --job-name=sweep
#SBATCH --array=1-4
#SBATCH --cpus-per-task=1
#SBATCH --time=00:30:00
#SBATCH --output=sweep-%A-%a.log
#
# A map of the resonate-and-fire neuron. Submit it from a folder that every node sees:
#
#   sbatch sweep.sbatch MODEL FOLDER
#
# Each task takes its share of the grid, and the last to finish writes results.csv and the report.
# If a task is lost or runs out of time, submit again, with any --array: only the missing points are computed.
set -euo pipefail

exec modeldsl sweep "${1:?Name the model file}" --vary veq=-2:1:100 --vary wR=-1:1:100 --coupling Gap \
  --out "${2:?Name the output folder}" --report "$2/report.html"
