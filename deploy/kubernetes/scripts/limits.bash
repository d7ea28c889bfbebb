# Puts a limit on every wait.

# In seconds: the limit on one step, on a run that stands still, and on one question to the cluster.
patience=${MANAGE_PATIENCE:-600}
standstill=${MANAGE_PATIENCE:-3600}
answer_time=60
[[ $patience =~ ^[1-9][0-9]{0,8}$ ]] || {
    say "error: MANAGE_PATIENCE must be a whole number of seconds, such as 600"
    exit 2
}

# Runs kubectl for at most so many seconds. Its own --request-timeout makes it forget the account of
# a pod that it runs in, and macOS has no `timeout`. The pipe closes when kubectl ends.
kubectl_within() {
    # shellcheck disable=SC2016 # The inner shell expands these.
    "$BASH" -c '
        exec 9> >(
            read -rt "$0"
            ((SECONDS < $0)) || { echo "error: kubectl had no answer within $0 s" >&2; kill $$; }
        )
        exec kubectl "$@"' "$@" || return 1
}
cluster() { kubectl_within "$((patience < answer_time ? patience : answer_time))" "$@"; }
kube() { cluster --namespace "$namespace" "$@"; }
transfer() { kubectl_within "$patience" --namespace "$namespace" exec "$@"; }

begin_step() { deadline=$((SECONDS + patience)); }
# Takes what has not happened yet.
pause() {
    ((SECONDS < deadline)) || fail "$1 within $patience s; the same command goes on from here"
    sleep 1
}
