"""Runs pods as Docker containers on a private network.

Each container's command, environment, user, limits, mounts and probes come from the manifests.
"""

import base64
import http.client
import io
import json
import math
import re
import secrets
import subprocess
import tarfile
from typing import Any

from commands import docker, wait_until
from manifests import Manifest, named, of_kind, port_number, workloads

PROBES = ("startupProbe", "livenessProbe")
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
        self.sources: dict[str, str] = {}
        self.addresses: dict[str, str] = {}
        docker("network", "create", "--internal", self.network)

    def close(self) -> None:
        for container in self.containers:
            print(f"--- {container}", flush=True)
            subprocess.run(["docker", "logs", "--tail=8", container], check=False)
            docker("rm", "--force", container)
        for volume in self.volumes:
            docker("volume", "rm", volume)
        docker("network", "rm", self.network)

    def start(self, component: str) -> str:
        """Starts a pod of the manifests, and waits until it answers its probes of liveness."""
        template = workloads(self.manifests)[component]["spec"]["template"]
        (container,) = template["spec"]["containers"]
        name = f"{self.network}-{component}-{len(self.containers)}"
        self.create(name, template, container)
        docker("start", name)
        for probe in (container[it]["httpGet"] for it in PROBES if it in container):
            self._await_probe(name, port_number(container, probe["port"]), probe["path"])
        return name

    def create(self, name: str, pod: Manifest, container: Manifest) -> None:
        spec, labels = pod["spec"], pod["metadata"]["labels"]
        environment = self._environment(container)
        command = [expand(it, environment) for it in container.get("command", [])]
        arguments = [expand(it, environment) for it in container.get("args", [])]
        docker(
            *("create", f"--name={name}", f"--network={self.network}", "--pull=never"),
            *(f"--network-alias={it}" for it in self._service_names(labels)),
            "--dns=127.0.0.1",  # A name that this network lacks is not asked for outside it.
            "--sysctl=net.ipv6.conf.lo.disable_ipv6=0",
            *(f"--env={key}={value}" for key, value in environment.items()),
            *(self._mount(spec, mount) for mount in container["volumeMounts"]),
            *self._confinement(spec, container),
            f"--cpus={WORKER_CPUS if container['name'] == 'worker' else 0}",
            *(f"--entrypoint={it}" for it in command[:1]),
            self.busybox if container["image"].startswith("busybox:") else self.phipack,
            *command[1:],
            *arguments,
        )
        self.containers.append(name)

    def address(self, container: str) -> str:
        """Where it was when it was first asked for. It is empty for one that had ended by then."""
        if container not in self.addresses:
            networks = inspect(container)["NetworkSettings"]["Networks"]
            self.addresses[container] = networks[self.network]["IPAddress"]
        return self.addresses[container]

    def get(self, container: str, port: int, path: str, token: str | None = None) -> str | None:
        """Asks from outside the container, as a probe does, so that a port on loopback fails."""
        if not self.address(container):
            return None
        connection = http.client.HTTPConnection(self.address(container), port, timeout=10)
        try:
            headers = {"Authorization": f"Bearer {token}"} if token else {}
            connection.request("GET", path, headers=headers)
            answer = connection.getresponse()
            return answer.read().decode() if answer.status == 200 else None
        except (OSError, http.client.HTTPException):
            return None
        finally:
            connection.close()

    def _await_probe(self, container: str, port: int, path: str) -> None:
        def answers() -> bool:
            assert inspect(container)["State"]["Running"], f"{container} has ended"
            return self.get(container, port, path) is not None

        wait_until(f"{path} answers", answers)

    def _service_names(self, labels: dict[str, str]) -> list[str]:
        return [
            service["metadata"]["name"]
            for service in of_kind(self.manifests, "Service")
            if service["spec"]["selector"].items() <= labels.items()
        ]

    def _environment(self, container: Manifest) -> dict[str, str]:
        environment: dict[str, str] = {}
        for source in container.get("envFrom", []):
            settings = named(self.manifests, "ConfigMap", source["configMapRef"]["name"])
            environment |= settings["data"]
        for variable in container.get("env", []):
            if variable["name"] == "JOB_COMPLETION_INDEX":
                continue  # The Job adds it, and phipack does not read it.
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
        # Generated names change with the contents, so equal volumes can be shared.
        key = json.dumps(volume, sort_keys=True)
        if key not in self.sources and "persistentVolumeClaim" in volume:
            claim = volume["persistentVolumeClaim"]["claimName"]
            named(self.manifests, "PersistentVolumeClaim", claim)
            self.sources[key] = self._volume({}, 0, group)
        elif key not in self.sources:
            given = volume.get("secret") or volume["configMap"]
            mode = given.get("defaultMode", 0o644)
            self.sources[key] = self._volume(self._files(given), mode, group)
        source = self.sources[key]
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
