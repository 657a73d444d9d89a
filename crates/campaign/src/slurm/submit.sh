# shellcheck shell=bash disable=SC2154

# Prints a batch script that runs the command $1, after any commands $2. Slurm kills all of a job
# once its shell has ended, so the shell passes SIGTERM on and waits. Status 1 means findings.
job() {
    printf '#!/usr/bin/env bash\n%s%s &\n' "${2-}" "$1"
    cat <<'END'
child=$!
trap 'is_waiting=true; kill -TERM "$child" 2>/dev/null; trap "" TERM INT' TERM INT
is_waiting=true
while $is_waiting; do
    is_waiting=false
    wait "$child"
    status=$?
done
exit $((status == 1 ? 0 : status))
END
}

# Submits standard input as the job $1, which logs to $2 and may take $3 minutes. Prints its id.
submit() {
    # A site's SBATCH_EXPORT=NONE would drop the credentials.
    local options=("--job-name=$1" --export=ALL) id
    # In a log's name Slurm expands %, and drops backslashes.
    if [[ $out != *\\* ]]; then
        options+=("--output=${out//\%/%%}/logs/$2" --open-mode=append)
    fi
    [[ -z $3 ]] || options+=("--time=$3")
    id=$("${sbatch[@]}" "${options[@]}" "${sbatch_options[@]}" "${@:4}" --requeue) || return
    echo "${id%%;*}"
}

# Submits the shards $1 plus each of the indexes $2 as an array, and prints its id.
submit_shards() {
    local shard=\$SLURM_ARRAY_TASK_ID log=shard-%a.log folder fuzz option name copies=
    (($1 == 0)) || shard="\$(($1 + SLURM_ARRAY_TASK_ID))" log=shard-$1+%a.log
    printf -v folder '%q/shards/"%s"' "$out" "$shard"
    # Without these, a shard could not tell a regression from an old bug.
    for name in answers.txt triage.txt; do
        [[ ! -f $out/$name ]] || printf -v copies '%smkdir -p %s && cp %q %s || exit 2\n' \
            "$copies" "$folder" "$out/$name" "$folder"
    done
    printf -v fuzz '%q fuzz --shard "%s/%d" --store %q --seed %s --out %s' \
        "$ladle" "$shard" "$shards" "$store" "$seed" "$folder"
    for option in "${fuzz_options[@]}"; do
        printf -v fuzz '%s %q' "$fuzz" "$option"
    done
    job "$fuzz" "$copies" | submit ladle-fuzz "$log" "$shard_minutes" "${@:3}" \
        "--array=$2${max_running:+%$max_running}"
}

# Prints the most tasks that one array may have: what the cluster says, or else Slurm's default.
array_size() {
    local size=1001 config
    config=$(scontrol show config 2>/dev/null) || true
    [[ ! $config =~ MaxArraySize\ *=\ *([1-9][0-9]*) ]] || size=${BASH_REMATCH[1]}
    if [[ $config =~ max_array_tasks=([1-9][0-9]*) ]] && ((BASH_REMATCH[1] < size)); then
        size=${BASH_REMATCH[1]}
    fi
    echo "$size"
}

# Prints the shards to run among the $2 that start at $1, counted from there, in Slurm's notation.
indexes_from() {
    local range from to step list=
    for range in "${ranges[@]}"; do
        IFS=-: read -r from to step <<<"$range"
        local low=$((from - $1)) high=$((${to:-from} - $1)) stride=${step:-1}
        ((low >= 0)) || low=$(((low % stride + stride) % stride))
        ((high < $2)) || high=$(($2 - 1))
        ((low > high)) || list+=,$low${to:+-$high}${step:+:$step}
    done
    echo "${list#,}"
}

# Says what is left in the queue when $1 cannot be submitted.
give_up() {
    ((${#arrays[@]} == 0)) || echo "shards are queued as job ${arrays[*]}, but $1 not" >&2
    exit 2
}

# It would make the report job an array too.
unset SBATCH_ARRAY_INX
mkdir -p "$out/logs"
arrays=() size=$(array_size)
# A throttle holds within one array, so only this many arrays may run side by side.
side_by_side=$((${max_running:-shards * size} / size))
((side_by_side > 0)) || side_by_side=1
for ((first = 0; first < shards; first += size)); do
    indexes=$(indexes_from "$first" "$size") after=()
    [[ -n $indexes ]] || continue
    ((${#arrays[@]} < side_by_side)) ||
        after=("--dependency=afterany:${arrays[${#arrays[@]} - side_by_side]}")
    id=$(submit_shards "$first" "$indexes" "${after[@]}") || give_up "the rest are"
    arrays+=("$id")
    echo "$id"
done

printf -v report '%q report --store %q --out %q' "$ladle" "$store" "$out"
printf -v ids ':%s' "${arrays[@]}"
job "$report" | submit ladle-report report.log "$report_minutes" "--dependency=afterany$ids" ||
    give_up "the report job is"
