"""Plays the kubelet: runs rendered pods as Docker containers on a private network.

Each container's command, environment, user, limits, mounts and probes come from the manifests.
"""

import base64
import io
import json
import math
import re
import secrets
import subprocess
import tarfile
from typing import Any

from commands import docker, wait_until
from manifests import Manifest, named, of_kind, pod, port_number, selected, workloads

PROBES = ("startupProbe", "readinessProbe", "livenessProbe")
# Workers would take every core while the test waits for Docker, and `solve` must redo their work.
WORKER_CPUS = 0.15


def inspect(container: str) -> dict[str, Any]:
    return json.loads(docker("inspect", container))[0]


def exit_code(container: str) -> int:
    wait_until(f"{container} ends", lambda: not inspect(container)["State"]["Running"])
    return inspect(container)["State"]["ExitCode"]


def expand(text: str, environment: dict[str, str]) -> str:
    return re.sub(r"\$\((\w+)\)", lambda found: environment.get(found[1], found[0]), text)


class Node:
    def __init__(self, manifests: list[Manifest], phipack: str, busybox: str) -> None:
        self.manifests, self.phipack, self.busybox = manifests, phipack, busybox
        self.network = f"phipack-test-{secrets.token_hex(4)}"
        self.containers: list[str] = []
        self.volumes: list[str] = []
        self.claims: dict[str, str] = {}
        docker("network", "create", "--internal", self.network)

    def close(self) -> None:
        for container in self.containers:
            print(f"--- {container}", flush=True)
            subprocess.run(["docker", "logs", "--tail=8", container], check=False)
            docker("rm", "--force", container)
        for volume in self.volumes:
            docker("volume", "rm", volume)
        docker("network", "rm", self.network)

    def start(self, component: str, init: bool = False) -> str:
        """Starts a pod's container, or its init container, and waits until its probes pass."""
        spec = pod(workloads(self.manifests)[component])
        (container,) = spec["initContainers" if init else "containers"]
        environment = self._environment(container)
        command = [expand(it, environment) for it in container.get("command", [])]
        arguments = [expand(it, environment) for it in container.get("args", [])]
        name = f"{self.network}-{container['name']}-{len(self.containers)}"
        docker(
            *("create", f"--name={name}", f"--network={self.network}", "--pull=never"),
            *(f"--network-alias={it}" for it in self._service_names(component)),
            "--dns=127.0.0.1",  # A name that this network lacks is not asked for outside it.
            *(f"--env={key}={value}" for key, value in environment.items()),
            *(self._mount(spec, mount) for mount in container["volumeMounts"]),
            *self._confinement(spec, container),
            f"--cpus={WORKER_CPUS if component == 'worker' else 0}",
            *(f"--entrypoint={it}" for it in command[:1]),
            self.busybox if container["image"].startswith("busybox:") else self.phipack,
            *command[1:],
            *arguments,
        )
        self.containers.append(name)
        docker("start", name)
        for probe in (container[it]["httpGet"] for it in PROBES if it in container):
            self._await_probe(name, port_number(container, probe["port"]), probe["path"])
        return name

    def address(self, container: str) -> str:
        return inspect(container)["NetworkSettings"]["Networks"][self.network]["IPAddress"]

    def get(self, container: str, port: int, path: str) -> str | None:
        """Asks from another container, as a probe does, so that a port on loopback fails."""
        assert inspect(container)["State"]["Running"], f"{container} has ended"
        url = f"http://{self.address(container)}:{port}{path}"
        prober = f"{self.network}-prober"
        if prober not in self.containers:
            network = f"--network={self.network}"
            docker("run", "--detach", f"--name={prober}", network, self.busybox, "sleep", "3600")
            self.containers.append(prober)
        fetch = ("docker", "exec", prober, "timeout", "10", "wget", "-qO-", url)
        answer = subprocess.run(fetch, capture_output=True, text=True, check=False)
        return answer.stdout if answer.returncode == 0 else None

    def _await_probe(self, container: str, port: int, path: str) -> None:
        wait_until(f"{path} answers", lambda: self.get(container, port, path) is not None)

    def _service_names(self, component: str) -> list[str]:
        return [
            service["metadata"]["name"]
            for service in of_kind(self.manifests, "Service")
            if component in selected(self.manifests, service["spec"]["selector"])
        ]

    def _environment(self, container: Manifest) -> dict[str, str]:
        environment: dict[str, str] = {}
        for source in container.get("envFrom", []):
            settings = named(self.manifests, "ConfigMap", source["configMapRef"]["name"])
            environment |= settings["data"]
        for variable in container.get("env", []):
            if "valueFrom" in variable:
                bound, resource = variable["valueFrom"]["resourceFieldRef"]["resource"].split(".")
                value = str(math.ceil(float(container["resources"][bound][resource])))
            else:
                value = expand(variable["value"], environment)
            environment[variable["name"]] = value
        return environment

    def _confinement(self, spec: Manifest, container: Manifest) -> list[str]:
        security = spec["securityContext"] | container["securityContext"]
        return [
            f"--user={security['runAsUser']}:{security['runAsGroup']}",
            f"--group-add={security['fsGroup']}",
            f"--read-only={security['readOnlyRootFilesystem']}",
            f"--security-opt=no-new-privileges={not security['allowPrivilegeEscalation']}",
            *(f"--cap-drop={it}" for it in security["capabilities"]["drop"]),
            f"--memory={container['resources']['limits']['memory'].removesuffix('i')}",
            f"--stop-timeout={spec['terminationGracePeriodSeconds']}",
        ]

    def _mount(self, spec: Manifest, mount: Manifest) -> str:
        (volume,) = (it for it in spec["volumes"] if it["name"] == mount["name"])
        group = spec["securityContext"]["fsGroup"]
        if "persistentVolumeClaim" in volume:
            claim = volume["persistentVolumeClaim"]["claimName"]
            named(self.manifests, "PersistentVolumeClaim", claim)
            source = self.claims.get(claim) or self._volume({}, 0, group)
            self.claims[claim] = source
        else:
            given = volume.get("secret") or volume["configMap"]
            source = self._volume(self._files(given), given.get("defaultMode", 0o644), group)
        read_only = mount.get("readOnly", False)
        return f"--mount=src={source},dst={mount['mountPath']},volume-nocopy,readonly={read_only}"

    def _files(self, source: Manifest) -> dict[str, bytes]:
        if "secretName" in source:
            data = named(self.manifests, "Secret", source["secretName"])["data"]
            files = {key: base64.b64decode(value) for key, value in data.items()}
        else:
            data = named(self.manifests, "ConfigMap", source["name"])["data"]
            files = {key: value.encode() for key, value in data.items()}
        return {it["path"]: files[it["key"]] for it in source.get("items", [])} or files

    def _volume(self, files: dict[str, bytes], mode: int, group: int) -> str:
        """A volume that root owns and the pod's fsGroup may use, as in Kubernetes."""
        name = docker("volume", "create", f"{self.network}-{len(self.volumes)}")
        self.volumes.append(name)
        packed = io.BytesIO()
        with tarfile.open(fileobj=packed, mode="w") as archive:
            folder = tarfile.TarInfo(".")
            folder.type, folder.mode, folder.gid = tarfile.DIRTYPE, 0o2775, group
            archive.addfile(folder)
            for path, contents in files.items():
                entry = tarfile.TarInfo(path)
                entry.size, entry.mode, entry.gid = len(contents), mode, group
                archive.addfile(entry, io.BytesIO(contents))
        unpack = (self.busybox, "tar", "-xC", "/volume")
        options = ("--rm", "--interactive", "--network=none", f"--volume={name}:/volume")
        docker("run", *options, *unpack, stdin=packed.getvalue())
        return name
