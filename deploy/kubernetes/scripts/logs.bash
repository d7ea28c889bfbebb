# `manage logs`

follow_log() {
    kubectl --namespace "$namespace" logs "$@" &
    reader=$!
    trap 'kill "$reader" 2>/dev/null || true; rm -rf "$work"' EXIT
    local node
    while sleep 2 && kill -0 "$reader" 2>/dev/null; do
        node=$(lost_node_of "$1")
        [[ ! $node ]] || fail "the node $node of $1 does not answer"
    done
    wait "$reader"
}

# `kubectl logs job/NAME` would take the oldest pod, and one that waits for a node has no log.
show_log() {
    local pod node
    pod=$(newest_pod "$job_name=$1" spec.nodeName!=) || return
    [[ $pod ]] || {
        say "$1 has no pod on a node"
        return 1
    }
    node=$(lost_node_of "$pod")
    if [[ $node ]]; then
        coordinator_is_lost || true
        say "the log of $pod is on the node $node, which does not answer"
        return 1
    fi
    case " ${*:2} " in
    *' -f '* | *' --follow'*) follow_log "$pod" "${@:2}" ;;
    *) kubectl_within "$patience" --namespace "$namespace" logs "$pod" "${@:2}" ;;
    esac
}
