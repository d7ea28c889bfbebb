"""Plays the kubelet of one node: runs the pods that the scheduler gives it, and reports on them."""

import subprocess
import threading
from concurrent.futures import Future, ThreadPoolExecutor
from datetime import UTC, datetime

from commands import docker
from control_plane import ControlPlane
from manifests import Manifest, port_number
from pods import Node

POLL_SECONDS = 0.25
MOUNTED = {
    "configmaps": "ConfigMap",
    "persistentvolumeclaims": "PersistentVolumeClaim",
    "secrets": "Secret",
    "services": "Service",
}


def now() -> str:
    return datetime.now(UTC).strftime("%Y-%m-%dT%H:%M:%SZ")


class Kubelet:
    """Its node, with one volume, serves the namespace of the same name."""

    def __init__(self, plane: ControlPlane, node: Node, cpus: int) -> None:
        self.plane, self.node, self.name = plane, node, node.network
        self.api = f"/api/v1/namespaces/{self.name}"
        self.pods: dict[str, Manifest] = {}
        self.lives: dict[str, Future[None]] = {}
        self.ever_ready: set[str] = set()
        self.closing, self.creating = threading.Event(), threading.Lock()
        self.threads = ThreadPoolExecutor(max_workers=32)
        self._register(cpus)
        self.watching = self.threads.submit(self._watch)

    def container(self, pod: Manifest, name: str) -> str:
        return f"{self.name}-{pod['metadata']['name']}-{name}"

    def close(self) -> None:
        self.closing.set()
        self.threads.shutdown()
        self.plane.request("DELETE", f"/api/v1/nodes/{self.name}")
        self.plane.request("DELETE", f"/apis/batch/v1/namespaces/{self.name}/jobs")
        self.plane.request("DELETE", f"{self.api}/pods", {"gracePeriodSeconds": 0})
        for thread in (self.watching, *self.lives.values()):
            thread.result()

    def _register(self, cpus: int) -> None:
        room = {"cpu": str(cpus), "memory": "64Gi", "pods": "100"}
        status = {"capacity": room, "conditions": [{"type": "Ready", "status": "True"}]}
        named = {"metadata": {"name": self.name}}
        self.plane.request("POST", "/api/v1/nodes", named | {"status": status})
        self.plane.request("PATCH", f"/api/v1/nodes/{self.name}", {"spec": {"taints": None}})
        volume = {
            "capacity": {"storage": "2Gi"},
            "accessModes": ["ReadWriteOnce"],
            "hostPath": {"path": "/never-mounted"},
            "claimRef": {"namespace": self.name, "name": "phipack-data"},
        }
        self.plane.request("POST", "/api/v1/persistentvolumes", named | {"spec": volume})

    def _watch(self) -> None:
        while not self.closing.wait(POLL_SECONDS):
            listed = self.plane.request("GET", f"{self.api}/pods")["items"]
            self.pods = {it["metadata"]["name"]: it for it in listed if "nodeName" in it["spec"]}
            for name, pod in self.pods.items():
                if name not in self.lives:
                    self.lives[name] = self.threads.submit(self._live, pod)
                    # This logs a failure at once, where the test would only wait in vain.
                    self.lives[name].add_done_callback(Future.result)
                elif self.lives[name].done() and self._is_deleted(pod):
                    gone = {"gracePeriodSeconds": 0}
                    self.plane.request("DELETE", f"{self.api}/pods/{name}", gone)

    def _is_deleted(self, pod: Manifest) -> bool:
        latest = self.pods.get(pod["metadata"]["name"])
        return latest is None or "deletionTimestamp" in latest["metadata"]

    def _live(self, pod: Manifest) -> None:
        for kind in ("initContainers", "containers"):
            for container in pod["spec"].get(kind, []):
                code = self._run(pod, container, is_init=kind == "initContainers")
                if code != 0 or self.closing.is_set():
                    return

    def _run(self, pod: Manifest, container: Manifest, is_init: bool) -> int:
        name = self.container(pod, container["name"])
        with self.creating:
            self.node.manifests = [
                it | {"kind": kind}
                for plural, kind in MOUNTED.items()
                for it in self.plane.request("GET", f"{self.api}/{plural}")["items"]
            ]
            self.node.create(name, pod, container)
        docker("start", name)
        began, reported = now(), None
        with subprocess.Popen(["docker", "wait", name], stdout=subprocess.PIPE) as waiter:
            while waiter.poll() is None:
                if self.closing.wait(POLL_SECONDS):
                    docker("stop", "-t", "0", name)
                elif self._is_deleted(pod):
                    docker("stop", name)
                elif (ready := not is_init and self._is_ready(name, container)) != reported:
                    state = {"running": {"startedAt": began}}
                    phase = "Pending" if is_init else "Running"
                    self._report(pod, container, is_init, phase, state, reported := ready)
            code = int(waiter.communicate()[0])
        ended = {"terminated": {"exitCode": code, "startedAt": began, "finishedAt": now()}}
        phase = "Failed" if code else "Pending" if is_init else "Succeeded"
        self._report(pod, container, is_init, phase, ended, ready=False)
        return code

    def _is_ready(self, name: str, container: Manifest) -> bool:
        if "readinessProbe" not in container:
            return True
        probe = container["readinessProbe"]["httpGet"]
        return self.node.get(name, port_number(container, probe["port"]), probe["path"]) is not None

    def _report(
        self,
        pod: Manifest,
        container: Manifest,
        is_init: bool,
        phase: str,
        state: Manifest,
        ready: bool,
    ) -> None:
        name = pod["metadata"]["name"]
        if ready:
            self.ever_ready.add(name)
        known = {key: container[key] for key in ("name", "image")}
        container_status = known | {
            "imageID": "",
            "restartCount": 0,
            "ready": ready,
            "state": state,
        }
        status = {
            "phase": phase,
            "conditions": [{"type": "Ready", "status": str(ready), "lastTransitionTime": now()}],
            "initContainerStatuses" if is_init else "containerStatuses": [container_status],
        }
        self.plane.request("PATCH", f"{self.api}/pods/{name}/status", {"status": status})
