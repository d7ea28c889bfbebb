"""deploy/kubernetes on a real control plane, with its pods run as containers."""

import json
import re
import secrets

import manifests as m
import manual
import pytest
from commands import PHIPACK, ROOT, docker, run, wait_until
from deployed import ENDLESS
from kubelet import SPOT, container_name

ROOM = ROOT / "examples/plant-room.json"


def test_a_run_ends_by_itself_and_each_change_is_one_step(kube):
    kube.add_node("only", cpus=5)
    kube.choose("PHIPACK_EVALUATIONS=4", workers=3)
    kube.follow("manage apply")
    # With nobody watching, and one worker that never found room.
    wait_until("both Jobs end", lambda: kube.ending("coordinator") and kube.ending("worker"))
    assert (kube.ending("coordinator"), kube.ending("worker")) == ("Complete", "Complete")
    assert not kube.uids()
    assert "the limit on evaluations is reached" in kube.follow("manage wait")

    kube.choose(ENDLESS, workers=1)
    kube.manage("apply")
    assert kube.resumed_at() == 4
    pods = kube.uids()
    kube.choose(ENDLESS, workers=2)
    kube.manage("apply")
    before = kube.await_work(workers=2)
    assert pods < kube.uids(), "more workers need no restart"

    pods = kube.uids()
    kube.edit("newTag: .*", "newTag: next")
    (kube.folder / "token").write_text(secrets.token_hex(32))
    with pytest.raises(AssertionError, match="immutable"):
        kube.kubectl("apply", "--server-side", "--kustomize", kube.folder)
    assert kube.uids() == pods, "without the script, a change is not half done"
    kube.edit("count: 2", "count: -2")
    assert "no run was started or stopped" in kube.manage("apply", exits=1)
    assert kube.uids() == pods, "a change that cannot be made stops nothing"
    kube.edit("count: -2", "count: 2")
    # Release 0.2.0 had its workers in a Deployment.
    kube.kubectl("create", "deployment", "phipack-worker", "--image=phipack", "--replicas=0")
    kube.manage("apply")
    assert kube.resumed_at() >= before["evaluations"]
    after = kube.await_work(workers=2)
    assert after["height"] <= before["height"] and after["workers_refused"] == 0
    pods = kube.pods("coordinator") + kube.pods("worker")
    assert {it["spec"]["containers"][0]["image"].split(":")[1] for it in pods} == {"next"}
    assert kube.kubectl("get", "deployments", "--output=name") == "deployment.apps/phipack-files\n"

    (kube.folder / "instance.json").write_bytes(ROOM.read_bytes())
    kube.choose("PHIPACK_EVALUATIONS=2", workers=1)
    kube.manage("apply")
    kube.manage("wait")
    kube.follow("manage fetch")
    results = kube.checkout / "results"
    run(PHIPACK, "check", ROOM, results / "run/solution.json")
    assert json.loads((results / "run.1/solution.json").read_text())["height"] <= after["height"]
    wait_until("the pod that fetched is gone", lambda: not kube.pods("files"))


def test_an_evicted_coordinator_takes_a_workers_place_on_a_full_cluster(kube):
    home = kube.add_node("home", cpus=1)
    full = kube.add_node("full", cpus=4, spot=True)
    kube.choose(ENDLESS, workers=2)
    kube.manage("apply")
    before = kube.await_work(workers=2)
    kube.kubectl("cordon", home.name)
    kube.kubectl("taint", "node", full.name, f"{SPOT}-")
    (name,) = (it["metadata"]["name"] for it in kube.pods("coordinator"))
    eviction = {"apiVersion": "policy/v1", "kind": "Eviction", "metadata": {"name": name}}
    kube.plane.request("POST", f"{kube.api}/pods/{name}/eviction", eviction)
    wait_until("a worker has to make room", lambda: "Preempted" in kube.kubectl("get", "events"))
    wait_until("there is a coordinator again", kube.status)
    assert kube.resumed_at() >= before["evaluations"]
    kube.await_work(workers=1)
    assert kube.ending("coordinator") is None and kube.ending("worker") is None

    evaluations = kube.resumed_at()
    kube.follow("manage stop")
    assert not kube.uids()
    assert "there is no run" in kube.manage("wait", exits=1)
    kube.manage("apply")
    assert kube.resumed_at() > evaluations


def test_under_a_quota_a_failed_run_frees_its_cpus_and_a_mended_one_gets_its_pods(kube):
    kube.add_node("only", cpus=64)
    kube.plane.kubectl("create", "namespace", kube.namespace)
    place = {"apiVersion": "v1", "metadata": {"name": "team", "namespace": kube.namespace}}
    hard = {"limits.cpu": "4500m", "requests.cpu": "4", "limits.memory": "8Gi"}
    defaults = {"type": "Container", "default": {"cpu": "500m"}, "min": {"cpu": "100m"}}
    kube.plane.create(
        place | {"kind": "ResourceQuota", "spec": {"hard": hard}},
        place | {"kind": "LimitRange", "spec": {"limits": [defaults]}},
    )
    good = (kube.folder / "instance.json").read_text()
    (kube.folder / "instance.json").write_text(good.replace('"objects"', '"objectz"'))
    kube.choose(ENDLESS, workers=1)
    kube.edit("PHIPACK_GIVE_UP_AFTER=.*", "PHIPACK_GIVE_UP_AFTER=2s")
    kube.kubectl("apply", "--server-side", "--kustomize", kube.folder)
    wait_until("the run fails", lambda: kube.ending("coordinator"))

    def workers_get_no_node() -> bool:
        conditions = [it["status"].get("conditions", []) for it in kube.pods("worker")]
        return bool(conditions) and all("pod affinity" in str(it) for it in conditions)

    wait_until("the workers hold no CPUs", workers_get_no_node)
    assert "objectz" in kube.manage("wait", exits=1)
    wait_until("they hold no quota", lambda: not kube.uids())

    kube.edit("PHIPACK_GIVE_UP_AFTER=.*", "PHIPACK_GIVE_UP_AFTER=30m")
    assert "objectz" in kube.manage("apply", exits=1)
    wait_until("the workers are sent away at once", lambda: not kube.uids())

    (kube.folder / "instance.json").write_text(good)
    kube.choose(ENDLESS, workers=10)
    kube.manage("apply")
    kube.await_work(workers=1)
    assert "exceeded quota" in kube.kubectl("get", "events")
    wait_until("there is a solution", lambda: kube.status()["height"])
    kube.follow("manage fetch")
    run(PHIPACK, "check", m.INSTANCE, kube.checkout / "results/run/solution.json")


def test_a_run_whose_workers_are_all_turned_away_fails(kube):
    node = kube.add_node("only", cpus=8)
    kube.choose(ENDLESS, workers=2)
    kube.edit("COORDINATOR_GIVE_UP_AFTER=.*", "COORDINATOR_GIVE_UP_AFTER=20s")
    worker = kube.folder / "base/worker.yaml"
    wrong = "PHIPACK_TOKEN\n              value: wrong"
    worker.write_text(re.sub(r"PHIPACK_TOKEN_FILE\n.*", wrong, worker.read_text()))
    assert "the run is going" not in kube.manage("apply", exits=1)
    assert "the token is wrong" in kube.manage("logs", "worker")
    assert "turned away" in kube.manage("wait", exits=1)
    assert not any("worker" in name for name in node.ever_ready)


def test_large_instances_with_every_overlay(kube):
    kube.add_node("only", cpus=8)
    kube.choose(ENDLESS, workers=1)

    def give(balls, size):
        ball = {"id": "ball", "shape": "sphere", "radius": 1, "count": balls}
        instance = {"container": {"base": [[0, 0], [5, 0], [5, 5], [0, 5]]}, "objects": [ball]}
        (kube.folder / "instance.json").write_text(json.dumps(instance).ljust(size))

    give(balls=11, size=1_200_000)
    assert "overlays/large-instance" in kube.manage("apply", exits=1)
    assert not kube.kubectl("get", "jobs", "--output=name")
    give(balls=11, size=1_000_000)
    kube.manage("apply")
    pods = kube.uids()
    give(balls=12, size=4_000_000)
    assert "overlays/large-instance" in kube.manage("apply", exits=1)
    assert kube.uids() == pods, "the run goes on"

    m.take_overlays(kube.folder, m.OVERLAYS)
    kube.manage("apply")
    assert kube.await_work(workers=1)["bodies"] == 12
    assert "https://" in kube.manage("logs", "worker")
    (coordinator,) = kube.pods("coordinator")
    assert "phipack_" in kube.ask(coordinator["metadata"]["annotations"]["prometheus.io/path"])
    assert kube.ask("/status") is None, "it needs the token"

    # A pod that crashed stays, and the log is that of its successor, which needs no new upload.
    docker("kill", container_name(coordinator, "coordinator"))
    wait_until("it has failed", lambda: kube.pods("coordinator", "Failed"))
    wait_until("there is a coordinator again", kube.status)
    assert "resuming the run" in kube.manage("logs")

    give(balls=13, size=4_000_000)
    kube.manage("apply")
    assert kube.status()["bodies"] == 13

    removal = manual.block("delete jobs").replace("-n phipack", f"-n {kube.namespace}")
    run("zsh", "-fec", removal, environment=kube.environment)
    assert not kube.kubectl("get", "jobs,secrets,pvc", "--output=name")
