import json
import os
import secrets
from collections.abc import Iterator
from pathlib import Path

import images
import pytest
from commands import Daemons, docker
from control_plane import ControlPlane
from deployed import Run
from manifests import INSTANCE
from pods import Node


@pytest.fixture(scope="session")
def plane(tmp_path_factory):
    folder = tmp_path_factory.mktemp("control-plane")
    with Daemons(folder) as daemons:
        yield ControlPlane(folder, daemons)


@pytest.fixture(scope="session")
def busybox():
    tag = f"phipack-test-busybox-{secrets.token_hex(4)}"
    images.make_busybox(tag)
    yield tag
    docker("rmi", tag)


@pytest.fixture(scope="session")
def image():
    """The Dockerfile's image. TEST_IMAGE names one that is already built.

    It is built in the profile of the other tests, unless TEST_PROFILE is `release`.
    """
    if given := os.environ.get("TEST_IMAGE"):
        yield given
        return
    tag = f"phipack-test-{secrets.token_hex(4)}"
    images.make_phipack(tag, os.environ.get("TEST_PROFILE", "dev"))
    yield tag
    docker("rmi", tag)


@pytest.fixture
def node(image, busybox):
    node = Node([], image, busybox)
    yield node
    node.close()


@pytest.fixture
def kube(plane: ControlPlane, node: Node, tmp_path: Path) -> Iterator[Run]:
    deployed = Run(plane, node, tmp_path)
    yield deployed
    deployed.close()


@pytest.fixture
def solve(image, tmp_path):
    """Gives the placements that `solve` finds in the image, run as the manual shows."""

    def placements(*flags):
        folder = tmp_path / "solve"
        folder.mkdir()
        (folder / "job.json").write_bytes(INSTANCE.read_bytes())
        options = ["--rm", "--read-only", "--network=none", f"--user={os.getuid()}:{os.getgid()}"]
        options.append(f"--volume={folder}:/data")
        docker("run", *options, image, "solve", "job.json", "--out=run", *flags)
        return json.loads((folder / "run/solution.json").read_text())["placements"]

    return placements
