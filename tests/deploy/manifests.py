"""Renders deploy/kubernetes after the steps that docs/deploy.md asks of a user."""

import re
import shutil
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import manual
import yaml
from commands import KUBERNETES_PROGRAMS, ROOT, run

Manifest = dict[str, Any]

KUBERNETES = ROOT / "deploy/kubernetes"
# Those that are not taken in from the start.
OVERLAYS = re.findall(r"# - overlays/(\S+)", (KUBERNETES / "kustomization.yaml").read_text())
INSTANCE = ROOT / "examples/stoyan-chugay-30.json"


def kustomize(folder: Path) -> list[Manifest]:
    return list(yaml.safe_load_all(run(KUBERNETES_PROGRAMS / "kubectl", "kustomize", folder)))


def copy(checkout: Path) -> Path:
    """Makes a run's folder as the manual does, with an instance whose tasks are short."""
    manual.stand_in_checkout(checkout)
    manual.follow("cp -r deploy/kubernetes", checkout)
    shutil.copy(INSTANCE, checkout / "my-run/instance.json")
    return checkout / "my-run"


def edit(folder: Path, pattern: str, replacement: str) -> None:
    path = folder / "kustomization.yaml"
    text, count = re.subn(pattern, replacement, path.read_text())
    assert count == 1, f"{pattern} is {count} times in {path}"
    path.write_text(text)


def take_overlays(folder: Path, overlays: Sequence[str]) -> None:
    for overlay in overlays:
        edit(folder, f"# - overlays/{overlay}", f"- overlays/{overlay}")
    if "tls" in overlays:
        manual.follow("openssl req", folder.parent)


def render(
    checkout: Path,
    overlays: Sequence[str] = (),
    settings: Sequence[str] = (),
    second: bool = False,
) -> list[Manifest]:
    folder = copy(checkout)
    take_overlays(folder, overlays)
    if second:
        edit(folder, "nameSuffix: .*", "nameSuffix: -second")
        edit(folder, "instance: first", "instance: second")
    if settings:
        edit(folder, "PHIPACK_TIME=.*", "\n      - ".join(settings))
    return kustomize(folder)


def of_kind(manifests: list[Manifest], *kinds: str) -> list[Manifest]:
    return [manifest for manifest in manifests if manifest["kind"] in kinds]


def named(manifests: list[Manifest], kind: str, name: str) -> Manifest:
    (found,) = (it for it in of_kind(manifests, kind) if it["metadata"]["name"] == name)
    return found


def workloads(manifests: list[Manifest]) -> dict[str, Manifest]:
    """The Jobs and the Deployment, by their component."""
    found = of_kind(manifests, "Job", "Deployment")
    return {labels(it)["app.kubernetes.io/component"]: it for it in found}


def labels(workload: Manifest) -> dict[str, str]:
    return workload["spec"]["template"]["metadata"]["labels"]


def pod(workload: Manifest) -> Manifest:
    return workload["spec"]["template"]["spec"]


def selected(manifests: list[Manifest], selector: dict[str, str]) -> set[str]:
    """The components whose pods have all these labels."""
    return {
        name for name, it in workloads(manifests).items() if selector.items() <= labels(it).items()
    }


def port_number(container: Manifest, port: int | str) -> int:
    """The container's declared port of this name or number."""
    (found,) = (it for it in container["ports"] if port in (it["name"], it["containerPort"]))
    return found["containerPort"]
