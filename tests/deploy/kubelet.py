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
BEAT_SECONDS = 1
# The workers tolerate this taint, and the coordinator does not.
SPOT = "cloud.google.com/gke-spot"
MOUNTED = {
    "configmaps": "ConfigMap",
    "persistentvolumeclaims": "PersistentVolumeClaim",
    "secrets": "Secret",
    "services": "Service",
}


def now() -> str:
    return datetime.now(UTC).strftime("%Y-%m-%dT%H:%M:%SZ")


def container_name(pod: Manifest, container: str) -> str:
    return f"{pod['metadata']['namespace']}-{pod['metadata']['name']}-{container}"


class Kubelet:
    """Serves the namespace that is named like the network of its containers."""

    # The nodes of a test share their volumes, which are made when they are first needed.
    creating = threading.Lock()

    def __init__(self, plane: ControlPlane, node: Node, name: str, cpus: int, spot: bool) -> None:
        self.plane, self.node, self.name = plane, node, f"{node.network}-{name}"
        self.api = f"/api/v1/namespaces/{node.network}"
        self.pods: dict[str, Manifest] = {}
        self.lives: dict[str, Future[None]] = {}
        self.running: set[str] = set()
        self.ever_ready: set[str] = set()
        self.closing, self.silent = threading.Event(), threading.Event()
        self.threads = ThreadPoolExecutor(max_workers=32)
        self._register(cpus, spot)
        self.loops = [self.threads.submit(it) for it in (self._watch, self._beat)]

    def cut_off(self) -> None:
        """Its containers run on, and can still write to their volumes."""
        self.silent.set()
        for container in list(self.running):
            docker("network", "disconnect", self.node.network, container)

    def switch_off(self) -> None:
        self.closing.set()
        self.threads.shutdown()

    def close(self) -> None:
        self.switch_off()
        self.plane.request("DELETE", f"/api/v1/nodes/{self.name}")
        for thread in (*self.loops, *self.lives.values()):
            thread.result()

    def _register(self, cpus: int, spot: bool) -> None:
        labels = {"kubernetes.io/hostname": self.name, "kubernetes.io/os": "linux"}
        room = {"cpu": str(cpus), "memory": "64Gi", "pods": "100"}
        status = {"capacity": room, "conditions": [{"type": "Ready", "status": "True"}]}
        taints = [{"key": SPOT, "effect": "NoSchedule"}] if spot else []
        metadata = {"name": self.name, "labels": labels}
        node = {"metadata": metadata, "spec": {"taints": taints}, "status": status}
        self.plane.request("POST", "/api/v1/nodes", node)

    def _beat(self) -> None:
        while not self.closing.wait(BEAT_SECONDS) and not self.silent.is_set():
            ready = {"type": "Ready", "status": "True", "lastHeartbeatTime": now()}
            status = {"status": {"conditions": [ready]}}
            self.plane.request("PATCH", f"/api/v1/nodes/{self.name}/status", status)

    def _watch(self) -> None:
        mine = f"{self.api}/pods?fieldSelector=spec.nodeName%3D{self.name}"
        while not self.closing.wait(POLL_SECONDS) and not self.silent.is_set():
            listed = self.plane.request("GET", mine)["items"]
            self.pods = {it["metadata"]["name"]: it for it in listed}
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
        name = container_name(pod, container["name"])
        with self.creating:
            self.node.manifests = [
                it | {"kind": kind}
                for plural, kind in MOUNTED.items()
                for it in self.plane.request("GET", f"{self.api}/{plural}")["items"]
            ]
            self.node.create(name, pod, container)
        docker("start", name)
        self.running.add(name)
        began, reported = now(), None
        with subprocess.Popen(["docker", "wait", name], stdout=subprocess.PIPE) as waiter:
            while waiter.poll() is None:
                if self.closing.wait(POLL_SECONDS):
                    docker("stop", "-t", "0", name)
                elif self.silent.is_set():
                    continue
                elif self._is_deleted(pod):
                    docker("stop", name)
                elif (ready := not is_init and self._is_ready(name, container)) != reported:
                    state = {"running": {"startedAt": began}}
                    phase = "Pending" if is_init else "Running"
                    self._report(pod, container, is_init, phase, state, reported := ready)
            code = int(waiter.communicate()[0])
        self.running.remove(name)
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
        if self.silent.is_set():
            return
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
            "conditions": [
                {"type": it, "status": str(ready), "lastTransitionTime": now()}
                for it in ("Ready", "ContainersReady")
            ],
            "initContainerStatuses" if is_init else "containerStatuses": [container_status],
        }
        self.plane.request("PATCH", f"{self.api}/pods/{name}/status", {"status": status})
