# `manage wait`

# In seconds: how long a run may stand still without a word, as while a pod starts.
ordinary_pause=30

halt_workers() {
    if [[ $(state_of "$workers") == going ]]; then
        kube patch job "$workers" --patch '{"spec": {"suspend": true}}' >/dev/null
    fi
}

# Exits if the coordinator's Job is in a state from which it does not go on.
exit_if_over() {
    [[ $1 != going ]] || return 0
    [[ $1 != absent ]] || fail "there is no run; \`$0 apply\` starts it or carries it on"
    # They would leave by themselves, but only after their time without a coordinator.
    halt_workers
    show_log "$coordinator" --tail 25 || true
    [[ $1 == finished ]] || fail "the run has $1; its work is kept, and \`$0 apply\` carries it on"
    say "the run has finished; \`$0 fetch results\` copies it here"
    exit 0
}

# Over days the cluster is sure to be out of reach at times, which is no reason to stop at once.
await_end() {
    local state computed=$SECONDS
    while true; do
        if state=$(state_of "$coordinator"); then
            exit_if_over "$state"
            if is_computing; then
                [[ ! $told ]] || say "the run is going"
                computed=$SECONDS told=
            fi
        fi
        if ((SECONDS - computed >= standstill)); then
            say "error: the run has not been seen to compute for $standstill s"
            exit 3
        elif ((SECONDS - computed >= ordinary_pause)) && [[ ! $told ]]; then
            say_once "nothing is seen to compute; \`$0 logs\` and \`$0 logs worker\` may say why"
        fi
        sleep 2
    done
}
