"""Containers, obstacles, units and what is left out, in each export and in the report."""

import csv
import math
from xml.etree import ElementTree

import ase.io
import meshio
import numpy as np
import pytest
import trimesh
from numpy.testing import assert_allclose
from runs import phipack

SVG = "{http://www.w3.org/2000/svg}"
NAMES = ["old", "new#1", "new#3"]
TANK, COLUMN, DUCT = math.pi * 100**2 * 200, math.pi * 60**2 * 300, 400 * 100 * 30


def export(folder, extension):
    phipack("export", folder, "--to", folder / f"export.{extension}")
    return folder / f"export.{extension}"


def test_glb_is_in_metres_and_has_the_room(room):
    scene = trimesh.load(export(room, "glb"))
    structure = ["obstacle <column>", "obstacle 2", "container"]
    assert sorted(scene.graph.nodes_geometry) == sorted(NAMES + structure)

    def bounds(name):
        transform, geometry = scene.graph[name]
        return scene.geometry[geometry].bounds + transform[:3, 3]

    assert_allclose(bounds("container"), [[0, 0, -8], [9, 3, 0]], atol=1e-6)
    assert_allclose(bounds("obstacle 2"), [[0, 2.5, -6], [4, 2.8, -5]], atol=1e-6)
    assert_allclose(bounds("new#3"), [[6.9, 0, -3], [8.9, 2, -1]], atol=1e-6)


def test_stl_has_closed_bodies_and_obstacles(room):
    parts = trimesh.load(export(room, "stl")).split()
    assert all(part.is_watertight for part in parts)
    volumes = sorted(part.volume for part in parts)
    assert volumes == pytest.approx([DUCT, COLUMN, TANK, TANK, TANK], rel=0.01)


def test_vtk_has_the_containers_edges(room):
    grid = meshio.read(export(room, "vtk"))
    edges = grid.points[grid.cells_dict["line"]]
    assert np.linalg.norm(edges[:, 0] - edges[:, 1], axis=1).sum() == 2 * 3400 + 6 * 300
    assert set(grid.cell_data["body"][0].ravel()) == {0, 1, 2, 4}


def test_tables_have_only_what_is_in(room):
    with export(room, "csv").open(newline="") as file:
        rows = list(csv.DictReader(file))
    assert [(row["id"], row["unit"]) for row in rows] == [(name, "cm") for name in NAMES]
    assert len(ase.io.read(export(room, "xyz"), format="extxyz")) == 3


def test_svg_has_the_obstacles_the_unit_and_the_verdict(room):
    drawing = ElementTree.parse(export(room, "svg"))
    titles = {title.text for title in drawing.iter(f"{SVG}title")}
    assert {"obstacle <column>", "obstacle 2", *NAMES} < titles
    assert "new#2" not in titles
    text = " ".join(label.text for label in drawing.iter(f"{SVG}text"))
    assert "Plan (x, y), in cm" in text
    assert "3 of 4 bodies are in" in text


@pytest.mark.parametrize("webgl", [True, False], ids=["webgl", "no-webgl"])
def test_the_report_gives_the_verdict_and_the_gaps_to_obstacles(visit, room, webgl):
    page = visit(export(room, "html").as_uri(), webgl)
    assert page.bodies().mean() > 0.01
    assert '1 \N{MULTIPLICATION SIGN} "new"' in page.tab.text_content("#fits")

    def gaps(name):
        page.tab.click(f"#placements button:has-text('{name}')")
        rows = page.tab.locator("#chosen-gaps tr").all()
        cells = [row.locator("td").all_text_contents() for row in rows]
        return {other: (float(gap), float(required)) for other, gap, required in cells}

    assert gaps("new#3")["obstacle <column>"] == (30, 0)
    assert gaps("new#1")["obstacle 2"] == (50, 0)
    assert gaps("old")["new#1"] == pytest.approx((math.hypot(100, 450) - 200, 250), abs=0.01)
