#!/bin/sh
# One chain a task. From a folder that every node can see:
#
#   go build -o cluster ./examples/cluster
#   sbatch examples/cluster/array.sbatch ./cluster -dir out -draws 100000
#   go run ./examples/summarize out/chain-*.csv
#
# After a task is killed or runs out of time, submit it again with --array=K, or
# submit the whole array again: a finished chain is left as it is.
#
#SBATCH --job-name=ergodic
#SBATCH --array=0-3
#SBATCH --ntasks=1
#SBATCH --cpus-per-task=1
#SBATCH --time=01:00:00
#SBATCH --signal=B:TERM@60
#SBATCH --requeue
#SBATCH --open-mode=append

: "${1:?give the program and its flags}"

# exec lets the program itself get the SIGTERM, a minute before the time limit.
exec "$@"
