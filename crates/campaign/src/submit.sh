# shellcheck shell=bash disable=SC2154

# Prints a batch script that runs the command $1. Status 1 means findings, not failure.
job() {
    printf '#!/usr/bin/env bash\n%s || (( $? == 1 ))\n' "$1"
}

# Submits standard input as the job $1, which logs to $2, and prints its id.
submit() {
    local options=("--job-name=$1") id
    # In a log's name Slurm expands %, and drops backslashes.
    if [[ $out != *\\* ]]; then
        options+=("--output=${out//\%/%%}/logs/$2" --open-mode=append)
    fi
    id=$("${sbatch[@]}" "${options[@]}" "${sbatch_options[@]}" "${@:3}") || return
    echo "${id%%;*}"
}

printf -v fuzz '%q fuzz --shard "%s/%d" --store %q --seed %s --out %q/shards/"%s"' \
    "$ladle" "\$SLURM_ARRAY_TASK_ID" "$shards" "$store" "$seed" "$out" "\$SLURM_ARRAY_TASK_ID"
for option in "${fuzz_options[@]}"; do
    printf -v fuzz '%s %q' "$fuzz" "$option"
done
printf -v report '%q report --store %q --out %q' "$ladle" "$store" "$out"

mkdir -p "$out/logs"
array=$(job "$fuzz" | submit ladle-fuzz shard-%a.log "${array_options[@]}")
echo "$array"
if ! job "$report" | submit ladle-report report.log --requeue "--dependency=afterany:$array"; then
    echo "the shards are queued as job $array, but the report job is not" >&2
    exit 2
fi
