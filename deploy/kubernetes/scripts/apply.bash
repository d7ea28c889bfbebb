# `manage apply`

# Each worker needs an index of its Job that has not failed. Those are listed as in 1,3-5.
has_indexes_for_all_workers() {
    local found wanted left failed range
    found=$(job_field "$workers" '{.spec.parallelism} {.spec.completions} {.status.failedIndexes}')
    read -r wanted left failed <<<"$found"
    for range in ${failed//,/ }; do
        left=$((left - (${range#*-} - ${range%-*} + 1)))
    done
    ((left >= wanted))
}

# Of a Job's settings, only the number of its pods can be changed in place.
can_go_on() {
    local job
    for job in "$coordinator" "$workers"; do
        [[ $(state_of "$job") == going ]] || return
        [[ ! $(job_field "$job" '{.metadata.deletionTimestamp}') ]] || return
    done
    has_indexes_for_all_workers && send "$the_jobs" --dry-run=server &>/dev/null
}

# With overlays/large-instance, the coordinator's pod waits for its instance. That wait ends once the
# file is there, which may break this command off, so it is the pod that tells whether it went well.
upload_if_awaited() {
    local running='{.status.initContainerStatuses[?(@.name=="upload")].state.running}'
    [[ $(pod_field "$1" "$running") ]] || return 0
    say "uploading the instance"
    # shellcheck disable=SC2016 # The pod's shell expands these.
    transfer --stdin "$1" --container upload -- sh -c \
        'cd /data/uploads && cat >part && [ "$(wc -c <part)" -eq "$0" ] && mv part "$INSTANCE.json"' \
        "$(($(wc -c <"$work/instance.json")))" <"$work/instance.json" || true
}

# Counts the workers that were turned away, gave up or had bad settings.
count_refused() {
    list_pods "$job_name=$workers" status.phase=Failed \
        '{.status.containerStatuses[0].state.terminated.exitCode}' | { grep -cx '[12]' || true; }
}

await_start() {
    local state pod refused_before wanted
    refused_before=$(count_refused)
    wanted=$(job_field "$workers" '{.spec.parallelism}')
    until is_computing; do
        state=$(state_of "$coordinator")
        exit_if_over "$state"
        if [[ $(state_of "$workers") == failed ]] ||
            ((wanted > 0 && $(count_refused) - refused_before >= wanted)); then
            show_log "$workers" --tail 5 || true
            halt_workers
            fail "no worker was let in, so nothing is computed"
        fi
        pod=$(newest_pod "$job_name=$coordinator" "$unended")
        [[ ! $pod ]] || upload_if_awaited "$pod"
        pause "the run has not started"
    done
}

apply() {
    [[ ! -f $folder/instance.json ]] || cp "$folder/instance.json" "$work"
    prepare
    begin_step
    while coordinator_is_lost; do
        pause "the coordinator's node has not been released"
    done
    can_go_on || stop
    begin_step
    # Under a quota, the workers could otherwise leave nothing for the coordinator.
    send "$component=coordinator" >&2
    until [[ $(newest_pod "$job_name=$coordinator" '') ]]; do
        tell_of_job "$coordinator"
        pause "the run has not started"
    done
    send "$component=worker" >&2
    await_start
    say "the run is going; \`$0 wait\` waits for its end"
}
