"""A run on the control plane, with a namespace, a volume and nodes of its own."""

import json
import os
import re
import subprocess
from pathlib import Path
from typing import Any

import manifests as m
import manual
from commands import PATIENCE_SECONDS, wait_until
from control_plane import KUBECTL, ControlPlane
from kubelet import Kubelet, container_name
from pods import Node

ENDLESS = "PHIPACK_EVALUATIONS=1000000"


class Run:
    """A copy of the folder, as its user edits and applies it."""

    def __init__(self, plane: ControlPlane, node: Node, checkout: Path) -> None:
        self.plane, self.node, self.checkout = plane, node, checkout
        self.namespace = node.network
        self.api = f"/api/v1/namespaces/{self.namespace}"
        self.jobs = f"/apis/batch/v1/namespaces/{self.namespace}/jobs"
        self.kubelets: list[Kubelet] = []
        self.folder = m.copy(checkout)
        self.environment = plane.environment | {
            "PATH": f"{Path(__file__).parent / 'bin'}:{os.environ['PATH']}",
            "TEST_KUBECTL": str(KUBECTL),
            "TEST_NETWORK": node.network,
        }
        self.edit("namespace: .*", f"namespace: {self.namespace}")
        volume = {
            "capacity": {"storage": "2Gi"},
            "accessModes": ["ReadWriteOnce"],
            "hostPath": {"path": "/never-mounted"},
            "claimRef": {"namespace": self.namespace, "name": "phipack-data"},
        }
        named = {"metadata": {"name": self.namespace}}
        plane.request("POST", "/api/v1/persistentvolumes", named | {"spec": volume})

    def close(self) -> None:
        print(self.kubectl("get", "jobs,pods,events"))
        self.plane.request("DELETE", self.jobs)
        try:
            for kubelet in self.kubelets:
                kubelet.switch_off()
            for kubelet in self.kubelets:
                kubelet.close()
        finally:
            self.plane.request("DELETE", f"{self.api}/pods", {"gracePeriodSeconds": 0})

    def add_node(self, name: str, cpus: int, spot: bool = False) -> Kubelet:
        """A coordinator asks for 1 CPU, and a worker for 2. Only workers run on a spot node."""
        self.kubelets.append(Kubelet(self.plane, self.node, name, cpus, spot))
        return self.kubelets[-1]

    def edit(self, pattern: str, replacement: str) -> None:
        m.edit(self.folder, pattern, replacement)

    def choose(self, limit: str, workers: int) -> None:
        self.edit("PHIPACK_(TIME|EVALUATIONS)=.*", limit)
        self.edit("count: .*", f"count: {workers}")

    def follow(self, words: str) -> str:
        return manual.follow(words, self.checkout, environment=self.environment)

    def begin(self, *arguments: str, **variables: str) -> subprocess.Popen[str]:
        return subprocess.Popen(
            [self.folder / "manage", *arguments],
            cwd=self.checkout,
            env=os.environ | self.environment | variables,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
        )

    def manage(self, *arguments: str, exits: int = 0, **variables: str) -> str:
        return outcome(self.begin(*arguments, **variables), exits)

    def kubectl(self, *arguments: str | Path) -> str:
        return self.plane.kubectl(f"--namespace={self.namespace}", *arguments)

    def pods(self, component: str, *phases: str) -> list[m.Manifest]:
        """By default, those that hold CPUs or wait for them."""
        path = f"{self.api}/pods?labelSelector=app.kubernetes.io/component%3D{component}"
        pods = self.plane.request("GET", path)["items"]
        return [it for it in pods if it["status"]["phase"] in (phases or ("Pending", "Running"))]

    def ending(self, component: str) -> str | None:
        job = self.plane.request("GET", f"{self.jobs}/phipack-{component}")
        conditions = job["status"].get("conditions", [])
        return next((it["type"] for it in conditions if it["type"] in ("Complete", "Failed")), None)

    def ask(self, path: str, token: str | None = None) -> str | None:
        for pod in self.pods("coordinator", "Running"):
            return self.node.get(container_name(pod, "coordinator"), 7412, path, token)
        return None

    def status(self) -> dict[str, Any]:
        token = (self.folder / "token").read_text().strip()
        return json.loads(self.ask("/status", token) or "{}")

    def await_work(self, workers: int) -> dict[str, Any]:
        wait_until(f"{workers} workers", lambda: self.status().get("workers") == workers)
        before = self.status()["evaluations"]
        wait_until("the search moves on", lambda: self.status()["evaluations"] > before)
        return self.status()

    def uids(self) -> set[str]:
        pods = self.pods("coordinator") + self.pods("worker")
        return {it["metadata"]["uid"] for it in pods}

    def resumed_at(self) -> int:
        (count,) = re.findall(r'resuming the run.*"evaluations":(\d+)', self.manage("logs"))
        return int(count)


def outcome(command: subprocess.Popen[str], exits: int) -> str:
    """All that a `manage` has said, once it has ended with this code."""
    try:
        said = command.communicate(timeout=PATIENCE_SECONDS)[0]
    finally:
        command.kill()
    print(said)
    assert command.returncode == exits
    return said
