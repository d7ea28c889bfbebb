#!/bin/bash
# One run on Slurm: a coordinator on the first node, and one worker for each task.
#
#     sbatch --nodes=4 --cpus-per-task=32 phipack.sbatch INSTANCE FOLDER --time 3d [run flags]
#
# Shortly before its wall time ends, the job saves the run and requeues itself. Slurm requeues it when
# one of its nodes fails, which `--no-kill` would prevent even for the coordinator's. Whenever it
# starts again, it resumes from FOLDER. PHIPACK names the binary, if it is not on the PATH.
#
#SBATCH --job-name=phipack
#SBATCH --ntasks-per-node=1
#SBATCH --time=04:00:00
#SBATCH --signal=B:USR1@60
#SBATCH --requeue
#SBATCH --open-mode=append
set -euo pipefail

if (($# < 2)); then
    echo "usage: sbatch phipack.sbatch INSTANCE FOLDER [run flags]" >&2
    exit 2
fi
instance=$1 folder=$2
shift 2
phipack=${PHIPACK:-phipack}
unfinished=75

# Other users can reach the nodes, so the run has a token, and a port that other jobs do not use.
mkdir -p -- "$folder"
unset PHIPACK_TOKEN
export PHIPACK_TOKEN_FILE=$folder/token
if [[ ! -s $PHIPACK_TOKEN_FILE ]]; then
    (umask 077 && od -An -N32 -tx1 /dev/urandom | tr -d ' \n' >"$PHIPACK_TOKEN_FILE")
fi
port=${PHIPACK_PORT:-$((20000 + 2 * (SLURM_JOB_ID % 5000)))}
url=http://${PHIPACK_HOST:-$(hostname)}:$port
echo "watch with: phipack status $url --token-file $(printf %q "$PHIPACK_TOKEN_FILE")" >&2

"$phipack" coordinator "$instance" --out "$folder" --listen "${PHIPACK_BIND:-[::]}:$port" \
    --interrupted-exit-code "$unfinished" "$@" &
coordinator=$!

stop() { kill -TERM "$coordinator" 2>/dev/null || true; }
requeue=false
trap 'requeue=true; stop' USR1
trap stop TERM

# A worker that dies must not take the others with it, but with none left the job should end.
# srun would inherit a list given to `sbatch --export`, and the workers would then lack the token.
cpus=${SLURM_CPUS_PER_TASK:-}
{
    srun --export=ALL --no-kill --kill-on-bad-exit=0 --wait=0 \
        ${cpus:+"--cpus-per-task=$cpus"} "$phipack" worker --coordinator "$url" \
        ${cpus:+"--threads=$cpus"} --exit-when-done --give-up-after 10m || stop
} &

# A trapped signal cuts `wait` short, so wait until the coordinator is really gone.
while kill -0 "$coordinator" 2>/dev/null; do
    wait "$coordinator" || true
done
status=0
wait "$coordinator" || status=$?

if $requeue && ((status == unfinished)); then
    scontrol requeue "$SLURM_JOB_ID"
fi
exit "$status"
