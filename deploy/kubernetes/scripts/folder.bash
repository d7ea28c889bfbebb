# Reads the run's folder, and sends it to the cluster.

component=app.kubernetes.io/component
the_jobs="$component in (coordinator, worker)"
the_rest="$component notin (coordinator, worker)"

# Renders the folder once, and learns the names that it gives.
read_folder() {
    work=$(mktemp -d)
    trap 'rm -rf "$work"' EXIT
    kubectl_within "$patience" kustomize "$folder" >"$work/all.yaml"
    local names part name space
    local line='{.metadata.labels.app\.kubernetes\.io/component} {.metadata.name} {.metadata.namespace}'
    names=$(cluster create --dry-run=client --validate=false --filename "$work/all.yaml" \
        --selector "$component" --output "jsonpath=$line"'{"\n"}')
    while read -r part name space; do
        case $part in
        coordinator) coordinator=$name namespace=$space ;;
        worker) workers=$name ;;
        files) files=$name ;;
        esac
    done <<<"$names"
}

# Applying on the server keeps no copy in an annotation, which would limit an instance to 256 KiB.
send() {
    cluster apply --server-side --force-conflicts --filename "$work/all.yaml" --selector "$@"
}

refuse() {
    sed '/(AlreadyExists)/d' "$work/errors" | cut -c 1-400 >&2
    if grep -qiE 'too (long|large)|larger than max' "$work/errors"; then
        say "For an instance above 1 MiB, take overlays/large-instance into kustomization.yaml."
    fi
    fail "the cluster refused this folder, so no run was started or stopped"
}

# Sends all but the Jobs, and has the cluster check those. A run that is going takes no notice, as
# new settings, instances and tokens get new names.
prepare() {
    local state
    state=$(state_of "$coordinator")
    if [[ $state != absent ]]; then
        send "$the_rest" --dry-run=server >/dev/null 2>"$work/errors" || refuse
    fi
    send "$the_rest" >/dev/null 2>"$work/errors" || refuse
    # A name that is taken is the last thing that the cluster looks at.
    if ! cluster create --dry-run=server --filename "$work/all.yaml" --selector "$the_jobs" \
        >/dev/null 2>"$work/errors"; then
        ! grep -qvE '\(AlreadyExists\)|^Warning' "$work/errors" || refuse
    fi
}
