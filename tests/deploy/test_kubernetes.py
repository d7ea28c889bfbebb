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
    kube = cluster(cpus=5)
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


def test_an_evicted_coordinator_takes_a_workers_place_on_a_full_cluster(cluster):
    kube = cluster(cpus=4)
    kube.choose(ENDLESS, workers=2)
    kube.manage("apply")
    before = kube.await_work(workers=1)
    (name,) = (it["metadata"]["name"] for it in kube.pods("coordinator"))
    eviction = {"apiVersion": "policy/v1", "kind": "Eviction", "metadata": {"name": name}}
    kube.plane.request("POST", f"{kube.kubelet.api}/pods/{name}/eviction", eviction)
    # The worker that was waiting gets the CPUs before the Job has made another coordinator.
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


def test_under_a_quota_a_failed_run_frees_its_cpus_and_a_mended_one_gets_its_pods(cluster):
    kube = cluster(cpus=64)
    kube.plane.kubectl("create", "namespace", kube.kubelet.name)
    place = {"apiVersion": "v1", "metadata": {"name": "team", "namespace": kube.kubelet.name}}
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
    wait_until("both Jobs end", lambda: kube.ending("coordinator") and kube.ending("worker"))
    assert not kube.uids()
    assert "objectz" in kube.manage("wait", exits=1)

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


def test_a_run_whose_workers_are_all_turned_away_fails(cluster):
    kube = cluster(cpus=8)
    kube.choose(ENDLESS, workers=2)
    kube.edit("COORDINATOR_GIVE_UP_AFTER=.*", "COORDINATOR_GIVE_UP_AFTER=20s")
    worker = kube.folder / "base/worker.yaml"
    wrong = "PHIPACK_TOKEN\n              value: wrong"
    worker.write_text(re.sub(r"PHIPACK_TOKEN_FILE\n.*", wrong, worker.read_text()))
    assert "the run is going" not in kube.manage("apply", exits=1)
    assert "the token is wrong" in kube.manage("logs", "worker")
    assert "turned away" in kube.manage("wait", exits=1)
    assert not any("worker" in name for name in kube.kubelet.ever_ready)


def test_large_instances_with_every_overlay(cluster):
    kube = cluster(cpus=8)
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
    docker("kill", kube.kubelet.container(coordinator, "coordinator"))
    wait_until("it has failed", lambda: kube.pods("coordinator", "Failed"))
    wait_until("there is a coordinator again", kube.status)
    assert "resuming the run" in kube.manage("logs")

    give(balls=13, size=4_000_000)
    kube.manage("apply")
    assert kube.status()["bodies"] == 13

    removal = manual.block("delete jobs").replace("-n phipack", f"-n {kube.kubelet.name}")
    run("zsh", "-fec", removal, environment=kube.environment)
    assert not kube.kubectl("get", "jobs,secrets,pvc", "--output=name")
