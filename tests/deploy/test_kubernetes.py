"""deploy/kubernetes on a real control plane, with its pods run as containers."""

import json
import os
import re
import secrets
import subprocess
from pathlib import Path

import manifests as m
import manual
import pytest
from commands import PATIENCE_SECONDS, PHIPACK, ROOT, docker, run, wait_until
from control_plane import KUBECTL
from kubelet import Kubelet

ENDLESS = "PHIPACK_EVALUATIONS=1000000"
ROOM = ROOT / "examples/plant-room.json"


class Run:
    """A copy of the folder, as its user edits and applies it."""

    def __init__(self, kubelet, checkout):
        self.kubelet, self.plane, self.checkout = kubelet, kubelet.plane, checkout
        self.folder = m.copy(checkout)
        self.environment = self.plane.environment | {
            "PATH": f"{Path(__file__).parent / 'bin'}:{os.environ['PATH']}",
            "TEST_KUBECTL": str(KUBECTL),
            "TEST_NODE": kubelet.name,
        }
        self.edit("namespace: .*", f"namespace: {kubelet.name}")

    def edit(self, pattern, replacement):
        m.edit(self.folder, pattern, replacement)

    def choose(self, limit, workers):
        self.edit("PHIPACK_(TIME|EVALUATIONS)=.*", limit)
        self.edit("count: .*", f"count: {workers}")

    def follow(self, words):
        return manual.follow(words, self.checkout, environment=self.environment)

    def manage(self, *arguments, exits=0):
        done = subprocess.run(
            [self.folder / "manage", *arguments],
            env=os.environ | self.environment,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            timeout=PATIENCE_SECONDS,
            check=False,
        )
        print(done.stdout)
        assert done.returncode == exits
        return done.stdout

    def kubectl(self, *arguments):
        return self.plane.kubectl(f"--namespace={self.kubelet.name}", *arguments)

    def pods(self, component, *phases):
        """By default, those that hold CPUs or wait for them."""
        path = f"{self.kubelet.api}/pods?labelSelector=app.kubernetes.io/component%3D{component}"
        pods = self.plane.request("GET", path)["items"]
        return [it for it in pods if it["status"]["phase"] in (phases or ("Pending", "Running"))]

    def ending(self, component):
        path = f"/apis/batch/v1/namespaces/{self.kubelet.name}/jobs/phipack-{component}"
        conditions = self.plane.request("GET", path)["status"].get("conditions", [])
        return next((it["type"] for it in conditions if it["type"] in ("Complete", "Failed")), None)

    def ask(self, path, token=None):
        for pod in self.pods("coordinator", "Running"):
            container = self.kubelet.container(pod, "coordinator")
            return self.kubelet.node.get(container, 7412, path, token)
        return None

    def status(self):
        token = (self.folder / "token").read_text().strip()
        return json.loads(self.ask("/status", token) or "{}")

    def await_work(self, workers):
        wait_until(f"{workers} workers", lambda: self.status().get("workers") == workers)
        before = self.status()["evaluations"]
        wait_until("the search moves on", lambda: self.status()["evaluations"] > before)
        return self.status()

    def uids(self):
        pods = self.pods("coordinator") + self.pods("worker")
        return {it["metadata"]["uid"] for it in pods}

    def resumed_at(self):
        (line,) = (it for it in self.manage("logs").splitlines() if "resuming the run" in it)
        return int(re.search(r'"evaluations":(\d+)', line)[1])


@pytest.fixture
def cluster(plane, node, tmp_path):
    """Gives a run on a node of so many CPUs. A coordinator asks for 1, and a worker for 2."""
    kubelets = []

    def of(cpus):
        kubelets.append(Kubelet(plane, node, cpus))
        return Run(kubelets[0], tmp_path)

    yield of
    for kubelet in kubelets:
        print(plane.kubectl("get", "jobs,pods,events", f"--namespace={kubelet.name}"))
        kubelet.close()


def test_a_run_ends_by_itself_and_each_change_is_one_step(cluster):
    own = cluster(cpus=5)
    own.choose("PHIPACK_EVALUATIONS=4", workers=3)
    own.follow("manage apply")
    # With nobody watching, and one worker that never found room.
    wait_until("both Jobs end", lambda: own.ending("coordinator") and own.ending("worker"))
    assert (own.ending("coordinator"), own.ending("worker")) == ("Complete", "Complete")
    assert not own.uids()
    assert "the limit on evaluations is reached" in own.follow("manage wait")

    own.choose(ENDLESS, workers=1)
    own.manage("apply")
    assert own.resumed_at() == 4
    pods = own.uids()
    own.choose(ENDLESS, workers=2)
    own.manage("apply")
    before = own.await_work(workers=2)
    assert pods < own.uids(), "more workers need no restart"

    pods = own.uids()
    own.edit("newTag: .*", "newTag: next")
    (own.folder / "token").write_text(secrets.token_hex(32))
    with pytest.raises(AssertionError, match="immutable"):
        own.kubectl("apply", "--server-side", "--kustomize", own.folder)
    assert own.uids() == pods, "without the script, a change is not half done"
    own.edit("count: 2", "count: -2")
    assert "no run was started or stopped" in own.manage("apply", exits=1)
    assert own.uids() == pods, "a change that cannot be made stops nothing"
    own.edit("count: -2", "count: 2")
    # Release 0.2.0 had its workers in a Deployment.
    own.kubectl("create", "deployment", "phipack-worker", "--image=phipack", "--replicas=0")
    own.manage("apply")
    assert own.resumed_at() >= before["evaluations"]
    after = own.await_work(workers=2)
    assert after["height"] <= before["height"] and after["workers_refused"] == 0
    pods = own.pods("coordinator") + own.pods("worker")
    assert {it["spec"]["containers"][0]["image"].split(":")[1] for it in pods} == {"next"}
    assert own.kubectl("get", "deployments", "--output=name") == "deployment.apps/phipack-files\n"

    (own.folder / "instance.json").write_bytes(ROOM.read_bytes())
    own.choose("PHIPACK_EVALUATIONS=2", workers=1)
    own.manage("apply")
    own.manage("wait")
    own.follow("manage fetch")
    results = own.checkout / "results"
    run(PHIPACK, "check", ROOM, results / "run/solution.json")
    assert json.loads((results / "run.1/solution.json").read_text())["height"] <= after["height"]
    wait_until("the pod that fetched is gone", lambda: not own.pods("files"))


def test_an_evicted_coordinator_takes_a_workers_place_on_a_full_cluster(cluster):
    own = cluster(cpus=4)
    own.choose(ENDLESS, workers=2)
    own.manage("apply")
    before = own.await_work(workers=1)
    (name,) = (it["metadata"]["name"] for it in own.pods("coordinator"))
    eviction = {"apiVersion": "policy/v1", "kind": "Eviction", "metadata": {"name": name}}
    own.plane.request("POST", f"{own.kubelet.api}/pods/{name}/eviction", eviction)
    # The worker that was waiting gets the CPUs before the Job has made another coordinator.
    wait_until("a worker has to make room", lambda: "Preempted" in own.kubectl("get", "events"))
    wait_until("there is a coordinator again", own.status)
    assert own.resumed_at() >= before["evaluations"]
    own.await_work(workers=1)
    assert own.ending("coordinator") is None and own.ending("worker") is None

    evaluations = own.resumed_at()
    own.follow("manage stop")
    assert not own.uids()
    assert "there is no run" in own.manage("wait", exits=1)
    own.manage("apply")
    assert own.resumed_at() > evaluations


def test_under_a_quota_a_failed_run_frees_its_cpus_and_a_mended_one_gets_its_pods(cluster):
    own = cluster(cpus=64)
    own.plane.kubectl("create", "namespace", own.kubelet.name)
    place = {"apiVersion": "v1", "metadata": {"name": "team", "namespace": own.kubelet.name}}
    hard = {"limits.cpu": "4500m", "requests.cpu": "4", "limits.memory": "8Gi"}
    defaults = {"type": "Container", "default": {"cpu": "500m"}, "min": {"cpu": "100m"}}
    own.plane.create(
        place | {"kind": "ResourceQuota", "spec": {"hard": hard}},
        place | {"kind": "LimitRange", "spec": {"limits": [defaults]}},
    )
    good = (own.folder / "instance.json").read_text()
    (own.folder / "instance.json").write_text(good.replace('"objects"', '"objectz"'))
    own.choose(ENDLESS, workers=1)
    own.edit("PHIPACK_GIVE_UP_AFTER=.*", "PHIPACK_GIVE_UP_AFTER=2s")
    own.kubectl("apply", "--server-side", "--kustomize", own.folder)
    wait_until("both Jobs end", lambda: own.ending("coordinator") and own.ending("worker"))
    assert not own.uids()
    assert "objectz" in own.manage("wait", exits=1)

    own.edit("PHIPACK_GIVE_UP_AFTER=.*", "PHIPACK_GIVE_UP_AFTER=30m")
    assert "objectz" in own.manage("apply", exits=1)
    wait_until("the workers are sent away at once", lambda: not own.uids())

    (own.folder / "instance.json").write_text(good)
    own.choose(ENDLESS, workers=10)
    own.manage("apply")
    own.await_work(workers=1)
    assert "exceeded quota" in own.kubectl("get", "events")
    wait_until("there is a solution", lambda: own.status()["height"])
    own.follow("manage fetch")
    run(PHIPACK, "check", m.INSTANCE, own.checkout / "results/run/solution.json")


def test_a_run_whose_workers_are_all_turned_away_fails(cluster):
    own = cluster(cpus=8)
    own.choose(ENDLESS, workers=2)
    own.edit("COORDINATOR_GIVE_UP_AFTER=.*", "COORDINATOR_GIVE_UP_AFTER=20s")
    worker = own.folder / "base/worker.yaml"
    wrong = "PHIPACK_TOKEN\n              value: wrong"
    worker.write_text(re.sub(r"PHIPACK_TOKEN_FILE\n.*", wrong, worker.read_text()))
    assert "the run is going" not in own.manage("apply", exits=1)
    assert "the token is wrong" in own.manage("logs", "worker")
    assert "turned away" in own.manage("wait", exits=1)
    assert not any("worker" in name for name in own.kubelet.ever_ready)


def test_large_instances_with_every_overlay(cluster):
    own = cluster(cpus=8)
    own.choose(ENDLESS, workers=1)

    def give(balls, size):
        ball = {"id": "ball", "shape": "sphere", "radius": 1, "count": balls}
        instance = {"container": {"base": [[0, 0], [5, 0], [5, 5], [0, 5]]}, "objects": [ball]}
        (own.folder / "instance.json").write_text(json.dumps(instance).ljust(size))

    give(balls=11, size=1_200_000)
    assert "overlays/large-instance" in own.manage("apply", exits=1)
    assert not own.kubectl("get", "jobs", "--output=name")
    give(balls=11, size=1_000_000)
    own.manage("apply")
    pods = own.uids()
    give(balls=12, size=4_000_000)
    assert "overlays/large-instance" in own.manage("apply", exits=1)
    assert own.uids() == pods, "the run goes on"

    m.take_overlays(own.folder, m.OVERLAYS)
    own.manage("apply")
    assert own.await_work(workers=1)["bodies"] == 12
    assert "https://" in own.manage("logs", "worker")
    (coordinator,) = own.pods("coordinator")
    assert "phipack_" in own.ask(coordinator["metadata"]["annotations"]["prometheus.io/path"])
    assert own.ask("/status") is None, "it needs the token"

    # A pod that crashed stays, and the log is that of its successor, which needs no new upload.
    docker("kill", own.kubelet.container(coordinator, "coordinator"))
    wait_until("it has failed", lambda: own.pods("coordinator", "Failed"))
    wait_until("there is a coordinator again", own.status)
    assert "resuming the run" in own.manage("logs")

    give(balls=13, size=4_000_000)
    own.manage("apply")
    assert own.status()["bodies"] == 13

    removal = manual.block("delete jobs").replace("-n phipack", f"-n {own.kubelet.name}")
    run("zsh", "-fec", removal, environment=own.environment)
    assert not own.kubectl("get", "jobs,secrets,pvc", "--output=name")
