"""The tests import the wheel that is installed, and each runs in a folder of its own."""

import json
import signal
import sys
from pathlib import Path

import phipack
import pytest

# A shell starts a background job with Ctrl-C ignored, which the commands under test would inherit.
signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.fixture(autouse=True)
def own_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture(scope="session")
def root():
    return Path(__file__).parents[2]


@pytest.fixture(scope="session")
def command():
    """The wheel's command."""
    return Path(sys.executable).with_name("phipack")


@pytest.fixture
def beads():
    """A description whose search never ends by itself. It is also in `beads.json`."""
    description = {
        "container": {"base": [[0, 0], [7, 0], [7, 7], [0, 7]]},
        "objects": [
            {"id": "big", "shape": "sphere", "radius": 1, "count": 12},
            {"id": "small", "shape": "sphere", "radius": 0.625, "count": 20},
        ],
    }
    Path("beads.json").write_text(json.dumps(description))
    return description


@pytest.fixture
def instance(beads):
    return phipack.Instance(beads)
