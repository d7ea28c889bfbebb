"""Each export, as another project's reader sees it."""

import csv
import json
from xml.etree import ElementTree

import ase.io
import meshio
import numpy as np
import ovito.io
import pytest
import trimesh
from numpy.testing import assert_allclose, assert_array_equal
from runs import phipack

SVG = "{http://www.w3.org/2000/svg}"
# The control characters among the test names, as the CSV has them.
SPELT_OUT = str.maketrans({"\n": r"\n", "\x1b": r"\u{1b}", "\u202e": r"\u{202e}"})


@pytest.fixture(params=["paper", "names"])
def run(request):
    return request.getfixturevalue(request.param)


def each(run, field):
    return [getattr(body, field) for body in run.bodies]


def assert_is_body(mesh, body, tolerance):
    assert_allclose(mesh.bounds, body.bounds, rtol=0, atol=tolerance)
    assert mesh.is_watertight and mesh.is_winding_consistent
    # The vertices are on the surface, so the mesh is a little smaller than the body.
    assert 0.98 < mesh.volume / body.volume < 1


def test_csv(run, tmp_path):
    with run.export("csv").open(encoding="utf-8-sig", newline="") as file:
        rows = list(csv.DictReader(file))
    assert not any(row["id"].startswith(("=", "+", "-", "@")) for row in rows)
    objects, placements = [], []
    for row, body in zip(rows, run.bodies, strict=True):
        name = row["id"].removeprefix("'")
        at = {axis: float(row[axis]) for axis in "xyz"}
        sizes = {key: float(row[key]) for key in ("radius", "length", "cap_top", "cap_bottom")}
        assert (name, *at.values()) == (body.name.translate(SPELT_OUT), *body.position)
        assert list(sizes.values()) == [body.radius, body.length, body.top, body.bottom]
        placements.append({"id": name, **at})
        clearance = float(row["clearance"])
        objects.append({"id": name, "shape": row["shape"], "clearance": clearance, **sizes})
    instance, solution = tmp_path / "instance.json", tmp_path / "solution.json"
    instance.write_text(json.dumps({"container": {"base": run.base}, "objects": objects}))
    height = float(rows[0]["container_height"])
    solution.write_text(json.dumps({"height": height, "placements": placements}))
    for rebuilt_or_not in (instance, run.folder / "instance.json"):
        assert phipack("check", rebuilt_or_not, solution).startswith("feasible")


def test_glb(run):
    scene = trimesh.load(run.export("glb"))
    assert sorted(scene.graph.nodes_geometry) == sorted([*each(run, "name"), "container"])
    assert len(scene.geometry) <= run.bodies[-1].row + 1
    z_up = np.array([[1, 0, 0, 0], [0, 0, -1, 0], [0, 1, 0, 0], [0, 0, 0, 1]])
    for body in run.bodies:
        transform, geometry = scene.graph[body.name]
        assert_array_equal((z_up @ transform)[:3, 3], body.position)
        mesh = trimesh.Trimesh(scene.geometry[geometry].vertices, scene.geometry[geometry].faces)
        assert_is_body(mesh.apply_transform(z_up @ transform), body, 1e-6)


def test_stl(run):
    mesh = trimesh.load(run.export("stl"))
    # Bodies that touch may share a vertex, but no edge.
    parts = mesh.split()
    assert len(parts) == len(run.bodies)
    for body in run.bodies:
        nearest = min(parts, key=lambda part, body=body: np.abs(part.bounds - body.bounds).max())
        assert_is_body(nearest, body, 1e-5)


def test_vtk(run):
    grid = meshio.read(run.export("vtk"))
    triangles = grid.cells_dict["triangle"]
    data = {name: values[0].ravel() for name, values in grid.cell_data.items()}
    assert set(data["body"]) == set(range(1, len(run.bodies) + 1))
    for number, body in enumerate(run.bodies, 1):
        of_body = data["body"] == number
        assert set(data["object"][of_body]) == {body.row}
        assert set(data["radius"][of_body]) == {body.radius}
        assert_is_body(trimesh.Trimesh(grid.points, triangles[of_body]), body, 1e-12)


def test_svg(run):
    drawing = ElementTree.parse(run.export("svg"))
    for view in ("plan", "elevation"):
        group = drawing.find(f".//{SVG}g[@id='{view}']")
        shapes = group.findall("*[@class='body']")
        places = [tuple(float(shape.get(f"data-{axis}")) for axis in "xyz") for shape in shapes]
        assert sorted(places) == sorted(each(run, "position"))
        assert group.findall(f"{SVG}text[@class='label']")
    plan = drawing.find(f".//{SVG}g[@id='plan']")
    outline = np.array([p.split(",") for p in plan.find(f"{SVG}polygon").get("points").split()])
    outline, base = outline.astype(float) * [1, -1], np.array(run.base)
    scale = np.ptp(outline[:, 0]) / np.ptp(base[:, 0])
    circles = [[float(c.get(key)) for key in ("cx", "cy", "r")] for c in plan.iter(f"{SVG}circle")]
    shift = base.min(axis=0) - outline.min(axis=0) / scale
    drawn = np.array(circles) * [1, -1, 1] / scale + [*shift, 0]
    lowest_first = sorted(run.bodies, key=lambda body: body.position[2])
    assert_allclose(drawn, [[*body.position[:2], body.radius] for body in lowest_first], atol=1e-9)


def test_svg_keeps_names_as_text(names):
    drawing = ElementTree.parse(names.export("svg"))
    titles = {title.text for title in drawing.iter(f"{SVG}title")}
    assert {"</script><b>", "=SUM(A1)", "бочка#2", 'say "hi",\\nthen go'} < titles


def test_xyz_in_ase(run):
    atoms = ase.io.read(run.export("xyz"), format="extxyz")
    assert_array_equal(atoms.positions, each(run, "position"))
    assert_array_equal(atoms.arrays["radius"], each(run, "radius"))
    assert_array_equal(atoms.arrays["type"], each(run, "row"))
    assert_array_equal(atoms.cell.lengths(), [*np.ptp(run.base, axis=0), run.height])
    assert not atoms.pbc.any()


def read_in_ovito(path, run):
    data = ovito.io.import_file(path).compute()
    particles = data.particles
    assert_array_equal(particles.identifiers, np.arange(len(run.bodies)) + 1)
    assert_array_equal(particles.particle_types, each(run, "row"))
    assert_allclose(particles.positions, each(run, "position"), rtol=1e-15)
    assert_allclose(particles["Radius"], each(run, "radius"), rtol=1e-7)
    assert_allclose(data.cell[:, 3], [*np.min(run.base, axis=0), 0])
    assert_allclose(np.diag(data.cell[:, :3]), [*np.ptp(run.base, axis=0), run.height])
    return particles


def test_xyz_in_ovito(paper):
    shapes = read_in_ovito(paper.export("xyz"), paper)["Aspherical Shape"]
    # Without zeros, OVITO takes a sphere for an ellipsoid of no height, and draws nothing.
    is_sphere = [it.length == 0 and it.top == it.bottom == it.radius for it in paper.bodies]
    assert any(is_sphere) and not all(is_sphere)
    for axis in (0, 1):
        assert_allclose(shapes[:, axis], np.where(is_sphere, 0, each(paper, "radius")), rtol=1e-7)
    assert_allclose(shapes[:, 2], each(paper, "length"), rtol=1e-7)


@pytest.mark.parametrize("extension", ["xyz", "data"])
def test_spheres_in_ovito(names, extension):
    assert read_in_ovito(names.export(extension), names).count == 6
