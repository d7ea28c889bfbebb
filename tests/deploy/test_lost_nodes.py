"""A run on a real control plane whose nodes fall silent, or whose pods are evicted again and again."""

import re
import signal
import time
from datetime import UTC, datetime, timedelta

import yaml
from commands import run, wait_until
from deployed import ENDLESS, Run, outcome
from kubelet import SPOT
from manifests import Manifest

# The limit that `manage` is given where it is meant to give up.
BRIEFLY = "5"


def nodes_of(kube: Run, component: str) -> set[str | None]:
    return {it["spec"].get("nodeName") for it in kube.pods(component)}


def tenant(kube: Run) -> str:
    """The kubeconfig of someone who may do everything in the namespace, but may not read nodes."""
    rights = {"apiGroups": ["*"], "resources": ["*"], "verbs": ["*"]}
    metadata = {"name": "tenant", "namespace": kube.namespace}
    role = {"apiVersion": "rbac.authorization.k8s.io/v1", "kind": "Role", "metadata": metadata}
    kube.plane.create(role | {"rules": [rights]})
    kube.kubectl("create", "rolebinding", "tenant", "--role=tenant", "--user=tenant")
    config = yaml.safe_load(kube.plane.config.read_text())
    config["users"][0]["user"]["as"] = "tenant"
    path = kube.checkout / "tenant"
    path.write_text(yaml.safe_dump(config))
    return str(path)


def test_a_run_outlives_a_workers_node_and_then_the_coordinators(kube: Run) -> None:
    home = kube.add_node("home", cpus=1)
    spot = kube.add_node("spot", cpus=2, spot=True)
    kube.choose(f"{ENDLESS}\n      - PHIPACK_LEASE=8s", workers=1)
    kube.manage("apply")

    spare = kube.add_node("spare", cpus=4, spot=True)
    spot.cut_off()
    cut = time.monotonic()
    wait_until("another worker is let in", lambda: spare.ever_ready)
    before = kube.await_work(workers=1)
    print(f"the run went on after {time.monotonic() - cut:.0f} s")
    assert time.monotonic() - cut < 60
    assert nodes_of(kube, "worker") == {spot.name, spare.name}

    kube.edit("newTag: .*", "newTag: next")
    kube.manage("apply")
    assert kube.resumed_at() >= before["evaluations"]
    assert spot.name in nodes_of(kube, "worker"), "the change did not wait for the lost worker"

    kube.kubectl("taint", "node", spare.name, f"{SPOT}-")
    waiting = kube.begin("wait", MANAGE_PATIENCE=BRIEFLY, KUBECONFIG=tenant(kube))
    following = kube.begin("logs", "--follow")
    said = kube.manage("fetch", "results", exits=1, MANAGE_PATIENCE=BRIEFLY)
    assert home.name in said and "Insufficient cpu" in said, "only that node has the volume"
    assert not any("files" in name for name in spare.lives)
    assert waiting.poll() is None and following.poll() is None, "a healthy run has no limit"

    home.cut_off()
    cut = time.monotonic()
    said = outcome(waiting, exits=3)
    assert f"node {home.name} does not answer" in said
    assert f"node {home.name} of" in outcome(following, exits=1)
    print(f"`wait` had given the cause and ended after {time.monotonic() - cut:.0f} s")
    assert time.monotonic() - cut < 60
    # As Kubernetes does after five minutes.
    kube.kubectl("delete", "pods", "--wait=false", f"--field-selector=spec.nodeName={home.name}")
    pods = kube.uids()
    kube.edit("newTag: .*", "newTag: last")
    assert f"node {home.name} does not" in kube.manage("apply", exits=1, MANAGE_PATIENCE=BRIEFLY)
    assert kube.uids() == pods, "a change that cannot be made stops nothing"
    assert nodes_of(kube, "coordinator") == {home.name}, "it may still write"

    home.switch_off()
    (cure,) = re.findall(r"^ +(kubectl .*)", said, flags=re.MULTILINE)
    run("sh", "-c", cure, environment=kube.environment)
    wait_until("the coordinator has moved", lambda: nodes_of(kube, "coordinator") == {spare.name})
    kube.await_work(workers=1)
    assert kube.resumed_at() >= before["evaluations"]

    # This time the cluster has not noticed yet.
    spare.cut_off()
    cut = time.monotonic()
    assert f"kubectl taint node {spare.name}" in kube.manage("stop", exits=1)
    assert time.monotonic() - cut < 60
    assert kube.plane.request("GET", f"{kube.jobs}/phipack-worker") is None
    said = kube.manage("apply", exits=1, MANAGE_PATIENCE=BRIEFLY)
    assert f"kubectl taint node {spare.name}" in said
    assert nodes_of(kube, "coordinator") == {spare.name}, "it may still write"


def evict(kube: Run, pod: Manifest, seconds_ago: int) -> None:
    """A Job counts its wait from the end that the kubelet reports, so this skips that much of it."""
    when = (datetime.now(UTC) - timedelta(seconds=seconds_ago)).strftime("%Y-%m-%dT%H:%M:%SZ")
    (container,) = pod["spec"]["containers"]
    ended = {"terminated": {"exitCode": 75, "finishedAt": when}}
    status = {
        "phase": "Failed",
        "conditions": [{"type": "DisruptionTarget", "status": "True"}],
        "containerStatuses": [{"name": container["name"], "state": ended}],
    }
    path = f"{kube.api}/pods/{pod['metadata']['name']}/status"
    kube.plane.request("PATCH", path, {"status": status})


def test_the_wait_after_an_eviction_does_not_grow(kube: Run) -> None:
    kube.choose(ENDLESS, workers=1)
    kube.kubectl("apply", "--server-side", "--kustomize", kube.folder)
    longest_waits = {"coordinator": 0, "worker": 40}
    # A wait that doubled from 10 s would be 80 s at the fourth, and 160 s at the fifth.
    for evictions in range(6):
        began = time.monotonic()
        wait_until("both have a pod", lambda: all(map(kube.pods, longest_waits)))
        assert time.monotonic() - began < 15, f"after {evictions} evictions"
        if evictions < 5:
            for component, wait in longest_waits.items():
                (pod,) = kube.pods(component)
                evict(kube, pod, seconds_ago=wait)

    pods = kube.uids()
    kube.choose(ENDLESS, workers=2)
    assert "has not started within" in kube.manage("apply", exits=1, MANAGE_PATIENCE=BRIEFLY)
    assert pods < kube.uids(), "evictions are no reason to restart a run"


def test_no_command_waits_for_a_frozen_cluster(kube: Run) -> None:
    kube.manage("stop")  # From now on, kubectl can read the folder without the cluster.
    server = kube.plane.daemons.processes["kube-apiserver"]
    server.send_signal(signal.SIGSTOP)
    try:
        codes = {"apply": 1, "wait": 3, "stop": 1, "logs": 1, "fetch results": 1}
        begun = {it: kube.begin(*it.split(), MANAGE_PATIENCE="3") for it in codes}
        for command, code in codes.items():
            assert "no answer within 3 s" in outcome(begun[command], exits=code)
    finally:
        server.send_signal(signal.SIGCONT)
