"""Boxes, lying bodies, legs, plinths and links, in the exports, the view and the printed layout."""

import io
import json
import math
import re
import shutil
from xml.etree import ElementTree

import meshio
import numpy as np
import ovito.io
import pytest
import trimesh
from numpy.testing import assert_allclose
from pypdf import PdfReader
from runs import ROOT, phipack
from scipy.ndimage import distance_transform_edt
from scipy.spatial.transform import Rotation

SVG = "{http://www.w3.org/2000/svg}"
TIMES = "\N{MULTIPLICATION SIGN}"


def vessel(radius, length, *caps):
    return math.pi * (radius**2 * length + sum(cap * (3 * radius**2 + cap**2) / 6 for cap in caps))


# The corners of the box around each true body, without its legs, and its volume.
BODIES = {
    "skid#1": ([[0.5, 0.5, 0], [3.5, 1.7, 1.5]], 5.4),
    "skid#2": ([[0.5, 3, 0], [1.7, 6, 1.5]], 5.4),
    "exchanger": ([[3.4, 4.1, 0.5], [4.6, 7.9, 1.7]], vessel(0.6, 3, 0.6, 0.2)),
    "receiver": ([[6.7, 0.5, 0], [9.3, 1.5, 1]], vessel(0.5, 2, 0.5, 0.1)),
    "silo": ([[6.5, 4.5, 1.2], [9.5, 7.5, 4.6]], vessel(1.5, 2, 0.4, 1)),
    "tank": ([[12.5, 1.5, 0.3], [14.5, 3.5, 2.8]], vessel(1, 2.5)),
    "cabinet": ([[10.8, 4.7, 0], [11.6, 5.3, 2]], 0.96),
}
ON_LEGS = {"exchanger", "silo"}


@pytest.fixture
def export(tmp_path):
    folder = shutil.copytree(ROOT / "tests/files/plant", tmp_path / "run")

    def export(extension):
        phipack("export", folder, "--to", folder / f"export.{extension}")
        return folder / f"export.{extension}"

    return export


def assert_is_body(mesh, name):
    body, *legs = sorted(mesh.split(only_watertight=False), key=lambda part: -part.volume)
    assert all(part.is_volume for part in [body, *legs])
    assert_allclose(body.bounds, BODIES[name][0], atol=1e-6)
    assert body.volume == pytest.approx(BODIES[name][1], rel=0.01)
    assert [leg.bounds[0, 2] for leg in legs] == pytest.approx(
        [0] * 4 * (name in ON_LEGS), abs=1e-6
    )


def test_glb_has_the_true_bodies(export):
    scene = trimesh.load(export("glb"))
    assert "plinth <pad>" in scene.graph.nodes_geometry
    z_up = np.array([[1, 0, 0, 0], [0, 0, -1, 0], [0, 1, 0, 0], [0, 0, 0, 1]])
    for name in BODIES:
        transform, geometry = scene.graph[name]
        mesh = trimesh.Trimesh(scene.geometry[geometry].vertices, scene.geometry[geometry].faces)
        assert_is_body(mesh.apply_transform(z_up @ transform), name)


def test_vtk_has_the_true_bodies(export):
    grid = meshio.read(export("vtk"))
    triangles, numbers = grid.cells_dict["triangle"], grid.cell_data["body"][0].ravel()
    meshes = {
        name: trimesh.Trimesh(grid.points, triangles[numbers == number], process=False)
        for number, name in enumerate(BODIES, 1)
    }
    for name, mesh in meshes.items():
        assert_is_body(mesh, name)
    # The deeper cap, which is the top, points to the greater x or y, and is the lighter end.
    assert meshes["receiver"].center_mass[0] < 8 - 0.03
    assert meshes["exchanger"].center_mass[1] < 6 - 0.03


def test_stl_is_watertight(export):
    parts = trimesh.load(export("stl")).split(only_watertight=False)
    assert len(parts) == len(BODIES) + 4 * len(ON_LEGS) + 3
    assert all(part.is_volume for part in parts)


def test_xyz_in_ovito_turns_the_top_of_a_lying_body(export):
    particles = ovito.io.import_file(export("xyz")).compute().particles
    tops = Rotation.from_quat(np.array(particles.orientations)).apply([0, 0, 1])
    assert_allclose(tops[1:5], [[0, 0, 1], [0, 1, 0], [1, 0, 0], [0, 0, 1]], atol=1e-6)
    assert_allclose(particles["Aspherical Shape"][1], [0.6, 1.5, 0.75], rtol=1e-6)


def test_svg_draws_each_body_at_its_size(visit, export):
    drawing = export("svg")
    assert len(ElementTree.parse(drawing).findall(f".//{SVG}path[@class='pipe']")) == 3
    tab = visit(drawing.as_uri(), webgl=False).tab
    edges = "it => (({left, right, top, bottom}) => [[left, -bottom], [right, -top]])"
    edges += "(it.getBoundingClientRect())"
    for view, axes in [("plan", [0, 1]), ("elevation", [0, 2])]:
        low, high = np.array(tab.locator(f"#{view} .prism").evaluate(edges))
        for name, (bounds, _) in BODIES.items():
            drawn = tab.locator(f"#{view} .body", has_text=name).evaluate(edges)
            found = (drawn - low) * 15.5 / (high - low)[0]
            assert_allclose(found, np.array(bounds)[:, axes], atol=0.01, err_msg=name)


def gaps_of(tab, name):
    tab.click(f"#placements button:has-text('{name}')")
    cells = [row.locator("td").all_text_contents() for row in tab.locator("#chosen-gaps tr").all()]
    return {other: (float(gap), float(required)) for other, gap, required in cells}


def test_the_page_measures_boxes_shares_and_plinths(visit, export):
    tab = visit(export("html").as_uri(), webgl=False).tab
    assert "19.5192 m" in tab.text_content("#figures")
    skid = gaps_of(tab, "skid#2")
    assert (skid["skid#1"], skid["exchanger"], skid["side 6"]) == (
        (1.3, 0.75),
        (1.7, 0.525),
        (0.5, 0.3),
    )
    assert f"box, turned, 3 {TIMES} 1.2 {TIMES} 1.5" in tab.text_content("#chosen-shape")
    assert gaps_of(tab, "silo")["exchanger"] == (1.9, 1.26)
    assert tab.locator("#chosen-position dd").all_text_contents()[2] == "3.2000"
    assert gaps_of(tab, "tank")["plinth <pad>"] == (0, 0)
    cabinet = gaps_of(tab, "cabinet")
    assert cabinet["plinth <pad>"] == pytest.approx((math.hypot(0.4, 0.7), 0.3), abs=1e-4)
    assert cabinet["side 3"] == pytest.approx((math.hypot(0.4, 1.7), 0.3), abs=1e-4)


@pytest.mark.parametrize("webgl", [True, False], ids=["webgl", "no-webgl"])
def test_a_click_finds_each_body_where_it_is(visit, export, webgl):
    page = visit(export("html").as_uri(), webgl, width=1200)
    colours = np.array([[74, 143, 217], [245, 168, 61], [47, 176, 155], [232, 103, 90]], float)
    pixels = page.picture().astype(float)

    def hue(rgb):
        rgb = rgb - rgb.mean(axis=-1, keepdims=True)
        return rgb / (np.linalg.norm(rgb, axis=-1, keepdims=True) + 1e-9)

    for name, colour in zip(["skid", "exchanger", "receiver", "silo"], colours, strict=True):
        depth = distance_transform_edt(
            (hue(pixels) @ hue(colour) > 0.98) & (np.ptp(pixels, axis=2) > 45)
        )
        y, x = np.unravel_index(depth.argmax(), depth.shape)
        assert page.click(int(x), int(y)).startswith(name)
        page.tab.keyboard.press("Escape")


def test_a_room_prints_as_a_layout_to_scale(visit, export):
    tab = visit(export("html").as_uri(), webgl=False).tab
    sheets = PdfReader(io.BytesIO(tab.pdf(format="A4"))).pages
    text = re.sub(" +", " ", "\n".join(sheet.extract_text() for sheet in sheets))
    for line in [
        "scale 1:100",
        f"2 skid#2 3 {TIMES} 1.2 {TIMES} 1.5 yes, L along y floor 1.100 4.500",
        "plinth <pad> 13.500 2.500",
        "silo exchanger 4.000 2 8.000",
        "skid#1 skid#2 1.300 0.750 0.550",
        "skid#2 side 6, at x = 0 0.500 0.300 0.200",
    ]:
        assert line in text
    assert "floor" not in text.split("Tightest gaps")[1]
    assert "loading" not in text.lower()
    tab.emulate_media(media="print")
    floor = tab.locator("#layout .prism").evaluate("it => it.getBoundingClientRect().width")
    assert floor * 25.4 / 96 == pytest.approx(155, abs=0.1)
    placements = json.loads((ROOT / "tests/files/plant/solution.json").read_bytes())["placements"]
    figures = set(map(float, tab.locator("#layout .ordinate").all_text_contents()))
    assert figures == {at[axis] for at in placements for axis in "xy"} | {0, 7, 10, 12, 15.5}
