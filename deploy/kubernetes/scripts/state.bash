# Asks where the run's Jobs and pods stand.

job_name=batch.kubernetes.io/job-name

job_field() { kube get job "$1" --ignore-not-found --output "jsonpath=$2"; }
pod_field() { kube get pod "$1" --ignore-not-found --output "jsonpath=$2"; }
has_ready_pod() { [[ $(job_field "$1" '{.status.ready}') -gt 0 ]]; }

# Prints absent, finished, failed, halted or going. A Job with a pod on a lost node gets only the
# first of the two conditions that end it.
state_of() {
    local found
    found=$(job_field "$1" '{.kind} {.status.conditions[?(@.status=="True")].type} ') || return
    case $found in
    '') echo absent ;;
    *' SuccessCriteriaMet '* | *' Complete '*) echo finished ;;
    *' FailureTarget '* | *' Failed '*) echo failed ;;
    *' Suspended '*) echo halted ;;
    *) echo going ;;
    esac
}

# Takes a label selector, a field selector and what to print, by default the name. The newest is last.
list_pods() {
    local name='{.metadata.name}'
    kube get pods --selector "$1" --field-selector "$2" --sort-by .metadata.creationTimestamp \
        --output "jsonpath={range .items[*]}${3:-$name}"'{"\n"}{end}'
}
newest_pod() { list_pods "$@" | tail -n 1; }
unended=status.phase!=Succeeded,status.phase!=Failed
