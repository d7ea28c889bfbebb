"""Runs of the real binary that the tests share, and a headless browser."""

import json
import shutil
from itertools import product

import pytest
from pages import Page
from playwright.sync_api import sync_playwright
from runs import ROOT, Run, phipack


@pytest.fixture(scope="session")
def solve(tmp_path_factory):
    def solve(instance):
        folder = tmp_path_factory.mktemp("run")
        phipack("solve", ROOT / instance, "--evaluations", 2, "--out", folder)
        return Run(folder)

    return solve


@pytest.fixture(scope="session")
def paper(solve):
    """Every kind of shape, with clearances, over a hexagon."""
    return solve("examples/stoyan-chugay-30.json")


@pytest.fixture(scope="session")
def names(solve):
    """Spheres whose ids look like markup, formulas and terminal commands."""
    return solve("tests/files/names.json")


@pytest.fixture(scope="session")
def room(tmp_path_factory):
    """A fill of an L in centimetres, with a column, a duct, a fixed body and one left out."""
    folder = tmp_path_factory.mktemp("room")
    base = [[0, 0], [900, 0], [900, 400], [400, 400], [400, 800], [0, 800]]
    obstacles = [
        {"id": "<column>", "circle": {"centre": [600, 200], "radius": 60}},
        {"base": [[0, 500], [400, 500], [400, 600], [0, 600]], "bottom": 250, "top": 280},
    ]
    tank = {"shape": "cylinder", "radius": 100, "length": 200}
    objects = [
        tank | {"id": "old", "at": [100, 100, 100], "group": "acid"},
        tank | {"id": "new", "count": 3, "group": "base"},
    ]
    at = {"old": (100, 100), "new#1": (200, 550), "new#3": (790, 200)}
    placements = [{"id": name, "x": x, "y": y, "z": 100} for name, (x, y) in at.items()]
    instance = {
        "unit": "cm",
        "container": {"base": base, "height": 300, "obstacles": obstacles},
        "objects": objects,
        "pair_distances": [{"a": "acid", "b": "base", "distance": 250}],
    }
    solution = {"height": 300, "placements": placements, "left_out": ["new#2"]}
    (folder / "instance.json").write_text(json.dumps(instance))
    (folder / "solution.json").write_text(json.dumps(solution))
    return folder


@pytest.fixture(scope="session")
def load(tmp_path_factory):
    """The example's drums and IBCs, stacked in a container."""
    folder = tmp_path_factory.mktemp("load")
    flags = "--container", "20ft", "--evaluations", 40, "--out", folder
    phipack("solve", ROOT / "examples/drums.csv", *flags)
    return Run(folder)


@pytest.fixture(scope="session")
def order(tmp_path_factory):
    """The same load in three containers."""
    folder = tmp_path_factory.mktemp("order")
    flags = "--container", "20ft", "--max-mass", "5t", "--containers", "any", "--out", folder
    phipack("solve", ROOT / "examples/drums.csv", *flags)
    return Run(folder)


@pytest.fixture(scope="session")
def lattice(tmp_path_factory):
    """10,000 spheres, far from the origin."""
    folder, far = tmp_path_factory.mktemp("lattice"), 1e6
    base = [[far + x, y] for x, y in [(0, 0), (50, 0), (50, 40), (0, 40)]]
    objects = [{"id": "b", "shape": "sphere", "radius": 1, "count": 10_000}]
    cells = product(range(1, 40, 2), range(1, 40, 2), range(1, 50, 2))
    placements = [
        {"id": f"b#{k}", "x": far + x, "y": y, "z": z} for k, (z, y, x) in enumerate(cells, 1)
    ]
    instance = {"container": {"base": base}, "objects": objects}
    (folder / "instance.json").write_text(json.dumps(instance))
    (folder / "solution.json").write_text(json.dumps({"height": 40, "placements": placements}))
    phipack("export", folder, "--to", folder / "report.html")
    return Run(folder)


@pytest.fixture(scope="session")
def browsers():
    """Chromium with WebGL in software, and Chromium without WebGL."""
    flags = {
        True: ["--use-angle=swiftshader", "--enable-unsafe-swiftshader"],
        False: ["--disable-3d-apis"],
    }
    chromium = shutil.which("chromium")
    assert chromium, "these tests need chromium"
    with sync_playwright() as playwright:
        yield {
            webgl: playwright.chromium.launch(executable_path=chromium, args=args)
            for webgl, args in flags.items()
        }


@pytest.fixture
def visit(browsers):
    """Opens pages. Each must end without a console error or a request to anywhere else."""
    pages = []

    def visit(url, webgl=True, width=800):
        tab = browsers[webgl].new_page(viewport={"width": width, "height": 700})
        pages.append(Page(tab, url))
        return pages[-1]

    yield visit
    for page in pages:
        page.tab.close()
    assert [fault for page in pages for fault in page.faults] == []
