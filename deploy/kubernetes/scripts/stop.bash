# `manage stop`

# In seconds. A worker ends within its grace period of 15, unless its node is lost.
leaving_time=20

# A worker on a lost node can do no harm, so it is left behind. Up to release 0.2.0 the workers were
# a Deployment.
remove_workers() {
    local pods pod deadline=$((SECONDS + leaving_time))
    kube delete "job/$workers" "deployment/$workers" --ignore-not-found --cascade=background >&2
    while ((SECONDS < deadline)); do
        pods=$(list_pods "$job_name=$workers" "$unended")
        for pod in $pods; do
            [[ $(lost_node_of "$pod") ]] || {
                sleep 1
                continue 2
            }
        done
        return
    done
}

# The coordinator goes first, so that the workers hand in what they have. Deleted in the foreground,
# its Job keeps its name taken for as long as its pod may write.
stop() {
    local left
    kube delete "job/$coordinator" --ignore-not-found --cascade=foreground --wait=false >&2
    begin_step
    while true; do
        left=$(job_field "$coordinator" '{.kind}' && list_pods "$job_name=$coordinator" "$unended")
        if [[ ! $left ]] || coordinator_is_lost || ((SECONDS >= deadline)); then
            break
        fi
        sleep 1
    done
    remove_workers
    [[ ! $left ]] || fail "the workers are stopped, but the coordinator is not known to have ended"
}
