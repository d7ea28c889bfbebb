# `manage fetch`

# While a coordinator has the volume, no other node may be able to mount it.
start_files_pod() {
    local node affinity=null
    node=$(newest_pod "$job_name=$coordinator" "$unended" '{.spec.nodeName}')
    if [[ $node ]] && ! coordinator_is_lost; then
        say "fetching on the coordinator's node $node"
        affinity='{"requiredDuringSchedulingIgnoredDuringExecution":
            {"nodeSelectorTerms": [{"matchFields":
                [{"key": "metadata.name", "operator": "In", "values": ["'$node'"]}]}]}}'
    fi
    kube patch "deployment/$files" --type merge --patch '{"spec": {"replicas": 1,
        "template": {"spec": {"affinity": {"nodeAffinity": '"$affinity"'}}}}}' >/dev/null
}

# Sets `pod` once it runs.
await_files_pod() {
    local labels pods name phase deleted words
    # shellcheck disable=SC2016 # These are the template's variables.
    labels=$(kube get "deployment/$files" --output \
        'go-template={{range $key, $value := .spec.selector.matchLabels}}{{$key}}={{$value}},{{end}}')
    begin_step
    while true; do
        pods=$(list_pods "${labels%,}" "$unended" \
            '{.metadata.name} {.status.phase} {.metadata.deletionTimestamp}')
        while read -r name phase deleted; do
            if [[ $deleted ]]; then
                # On a lost node it would hold up its successor for good, and it only reads.
                kube delete pod "$name" --force --wait=false --ignore-not-found &>/dev/null
            elif [[ $phase == Running ]]; then
                pod=$name
                return
            elif [[ $name ]]; then
                tell_of_pod "$files" "$name"
            fi
        done <<<"$pods"
        words=$(kube get "deployment/$files" --output \
            'jsonpath={.status.conditions[?(@.type=="ReplicaFailure")].message}')
        [[ ! $words ]] || say_once "$files: $words"
        pause "the pod that fetches has not started"
    done
}

# The pod goes again, since one that holds the volume keeps the coordinator from changing its node.
fetch() {
    local pod
    mkdir -p -- "$1"
    trap 'kube scale "deployment/$files" --replicas=0 >/dev/null; rm -rf "$work"' EXIT
    start_files_pod
    await_files_pod
    transfer "$pod" -- sh -c 'cd /data && tar -c run*/*' >"$work/runs.tar"
    tar -xf "$work/runs.tar" -C "$1"
    say "the results are in $1/run"
}
