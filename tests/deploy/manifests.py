"""Renders deploy/kubernetes after the steps that docs/deploy.md asks of a user."""

import re
import secrets
import shutil
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import yaml
from commands import ROOT, run

Manifest = dict[str, Any]

TOOLS = Path(sys.executable).parent
KUBERNETES = ROOT / "deploy/kubernetes"
OVERLAYS = sorted(path.name for path in (KUBERNETES / "overlays").iterdir())
INSTANCE = ROOT / "examples/stoyan-chugay-30.json"


def kustomize(folder: Path) -> list[Manifest]:
    return list(yaml.safe_load_all(run(TOOLS / "kubectl", "kustomize", folder)))


def render(
    folder: Path,
    overlays: Sequence[str] = (),
    settings: Sequence[str] = (),
    second: bool = False,
) -> list[Manifest]:
    shutil.copytree(KUBERNETES, folder)
    shutil.copy(INSTANCE, folder / "instance.json")
    (folder / "token").write_text(secrets.token_hex(32) + "\n")
    path = folder / "kustomization.yaml"
    # The overlays are comments, which are tested by taking them in.
    options = re.sub(r"^# (?=components| )", "", path.read_text(), flags=re.MULTILINE)
    chosen = yaml.safe_load(options)
    chosen["components"] = [it for it in chosen["components"] if Path(it).name in overlays]
    assert len(chosen["components"]) == len(overlays)
    if second:
        chosen["nameSuffix"] = "-second"
        chosen["labels"][0]["pairs"]["app.kubernetes.io/instance"] = "second"
    if settings:
        chosen["configMapGenerator"][0]["literals"] = list(settings)
    if "large-instance" in overlays:
        del chosen["configMapGenerator"][1]
    if "tls" in overlays:
        make_certificates(folder / "overlays/tls")
    path.write_text(yaml.safe_dump(chosen))
    return kustomize(folder)


def make_certificates(folder: Path) -> None:
    """Runs the very commands that the manual gives."""
    manual = (ROOT / "docs/deploy.md").read_text()
    block = re.search(r"^    openssl req .*?\n\n", manual, flags=re.MULTILINE | re.DOTALL)
    assert block, "the manual has no openssl commands"
    run("sh", "-ec", block.group(), cwd=folder)


def of_kind(manifests: list[Manifest], *kinds: str) -> list[Manifest]:
    return [manifest for manifest in manifests if manifest["kind"] in kinds]


def named(manifests: list[Manifest], kind: str, name: str) -> Manifest:
    (found,) = (it for it in of_kind(manifests, kind) if it["metadata"]["name"] == name)
    return found


def workloads(manifests: list[Manifest]) -> dict[str, Manifest]:
    """The Job and the Deployments, by their component."""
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
