# Finds what keeps a run from computing, and says so.

told=
say_once() {
    [[ $told == *"$1"* ]] || say "$1"
    told+=$1
}

# Prints the node of a pod that has not ended, if that node is not ready.
lost_node_of() {
    local found phase node ready containers_ready node_ready
    local condition='{.status.conditions[?(@.type=="Ready")].status}'
    found=$(pod_field "$1" \
        "{.status.phase}/{.spec.nodeName}/$condition/${condition/Ready/ContainersReady}") || return
    IFS=/ read -r phase node ready containers_ready <<<"$found"
    [[ $node && $ready != True && $phase != Succeeded && $phase != Failed ]] || return 0
    if node_ready=$(cluster get node "$node" --output "jsonpath=$condition" 2>/dev/null); then
        [[ $node_ready == True ]] || echo "$node"
    elif [[ $containers_ready == True ]]; then
        # Not everyone may read nodes. Only a lost one leaves a pod unready with ready containers.
        echo "$node"
    fi
}

# Succeeds if the coordinator is on a lost node, and then says what to do. Nothing here forces its
# pod away, since only someone who can see the machine knows that it has stopped writing.
coordinator_is_lost() {
    local pod node
    pod=$(newest_pod "$job_name=$coordinator" "$unended")
    [[ $pod ]] && node=$(lost_node_of "$pod") && [[ $node ]] || return
    say_once "The coordinator's node $node does not answer. It may still write to the run's volume,
so no other coordinator starts until that node returns or is known to be off.
If the machine is switched off, and only then, an administrator can release the volume with:
    kubectl taint node $node node.kubernetes.io/out-of-service=nodeshutdown:NoExecute
The run then goes on by itself, unless it was stopped. Remove the taint once the node is repaired."
}

last_warning() {
    kube get events --field-selector "type=Warning,$1" --sort-by .metadata.creationTimestamp \
        --output 'jsonpath={range .items[*]}{.message}{"\n"}{end}' | tail -n 1
}

# Says what keeps a pod from running. Takes the name to say it under, and the pod.
tell_of_pod() {
    local words node
    words=$(pod_field "$2" \
        '{.status.conditions[?(@.type=="PodScheduled")].message}{..state.waiting.message}')
    node=$(lost_node_of "$2")
    if [[ $node ]]; then
        words="its node $node does not answer"
    elif [[ ! $words && $(pod_field "$2" '{.status.phase}') == Pending ]]; then
        # A volume that cannot be attached shows only here.
        words=$(last_warning "involvedObject.name=$2,reason!=FailedScheduling")
    fi
    [[ ! $words ]] || say_once "$1: $words"
    if [[ $words == *[Vv]olume*'node affinity'* ]]; then
        say_once "The run's volume is tied to a node or a zone. Bring a node back there, or make room on one."
    fi
}

# Says what keeps a Job from making a pod, or its newest pod from running.
tell_of_job() {
    local pod words
    pod=$(newest_pod "$job_name=$1" "$unended")
    if [[ $pod ]]; then
        tell_of_pod "$1" "$pod"
        return
    fi
    words=$(last_warning "involvedObject.uid=$(job_field "$1" '{.metadata.uid}'),reason=FailedCreate" |
        sed 's/pods "[^"]*" is //')
    [[ ! $words ]] || say_once "$1: $words"
}

# Succeeds if the run computes, and otherwise says what it waits for.
is_computing() {
    if ! has_ready_pod "$coordinator"; then
        coordinator_is_lost || tell_of_job "$coordinator"
        return 1
    fi
    ! has_ready_pod "$workers" || return 0
    case $(state_of "$workers") in
    going) tell_of_job "$workers" ;;
    absent | failed | halted) say_once "the run has no workers left; \`$0 apply\` starts new ones" ;;
    esac
    return 1
}
