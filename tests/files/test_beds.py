"""A bed's voxels, curves and vessel, against numpy, tifffile and plain counts."""

import csv
import json
import math
from collections import defaultdict
from xml.etree import ElementTree

import meshio
import numpy as np
import pytest
import tifffile
from runs import ROOT, phipack
from scipy.spatial import KDTree

SAND = ROOT / "examples/sand.csv", "--count", 500
EQUAL = "--d50", 1, "--sigma", 0


@pytest.fixture(scope="module")
def bed(tmp_path_factory):
    def bed(grains, flags):
        folder = tmp_path_factory.mktemp("bed")
        phipack("powder", *grains, "--to", folder / "grains.json")
        phipack("solve", folder / "grains.json", *flags, "--evaluations", 2, "--out", folder)
        return folder

    return bed


@pytest.fixture(scope="module")
def cube(bed):
    return bed((*SAND, "--periodic", "xyz"), ("--method", "random"))


@pytest.fixture(scope="module")
def ball(bed):
    flags = "--method", "random", "--minimise", "size"
    return bed((*SAND, "--base", "sphere:3mm"), flags)


@pytest.fixture(scope="module")
def tube(bed):
    return bed(
        (*EQUAL, "--count", 4000, "--base", "circle:7"), ("--method", "poured", "--seeds", 2)
    )


@pytest.fixture(scope="module")
def fluid(bed):
    box = "--base", "20x20x20", "--periodic", "xyz", "--density", 0.3
    return bed((*EQUAL, *box), ("--method", "random"))


def export(folder, name, *flags):
    phipack("export", folder, "--to", folder / name, *flags)
    return folder / name


def solution(folder):
    return json.loads((folder / "solution.json").read_bytes())


def curves(folder):
    points = defaultdict(list)
    with export(folder, "curves.csv", "--curves").open(newline="") as file:
        for row in csv.DictReader(file):
            points[row["curve"]].append([float(row["x"]), float(row["y"])])
    return {name: np.array(rows).T for name, rows in points.items()}


@pytest.mark.parametrize(("name", "inside"), [("cube", 1), ("ball", 1 / 6), ("tube", 1 / 4)])
def test_voxels_have_the_porosity_of_the_bed(request, name, inside):
    folder = request.getfixturevalue(name)
    voxels = np.load(export(folder, "bed.npy", "--resolution", 20))
    assert np.array_equal(voxels, tifffile.imread(export(folder, "bed.tif")))
    void, solid, _ = np.bincount(voxels.ravel(), minlength=3)
    assert void / (void + solid) == pytest.approx(1 - solution(folder)["density"], rel=0.005)
    share = 1 if inside == 1 else math.pi * inside
    assert (void + solid) / voxels.size == pytest.approx(share, rel=0.002)


def test_a_voxel_is_solid_where_its_centre_is_in_a_sphere_or_an_image(cube):
    spheres, side = np.loadtxt(export(cube, "bed.xyzr")), solution(cube)["height"]
    voxels = np.load(export(cube, "coarse.npy", "--voxel-size", f"{1000 * side / 31}um"))
    assert (spheres.shape, voxels.shape) == ((500, 4), (31, 31, 31))
    centres = (np.indices(voxels.shape).reshape(3, -1).T[:, ::-1] + 0.5) * side / 31
    solid = np.zeros(voxels.size, dtype=bool)
    for near in KDTree(centres, boxsize=side).query_ball_point(spheres[:, :3], spheres[:, 3]):
        solid[near] = True
    assert np.array_equal(voxels.ravel(), solid)


def test_a_fluids_pairs_are_those_of_a_plain_count_and_of_carnahan_and_starling(fluid, visit):
    (x, g), at = curves(fluid)["pair_correlation"], np.loadtxt(export(fluid, "bed.xyzr"))[:, :3]
    edges = np.r_[np.arange(100, 120), np.arange(120, 301, 2)] / 100
    tree = KDTree(at, boxsize=20)
    pairs = np.diff(tree.count_neighbors(tree, edges))
    assert x == pytest.approx((edges[1:] + edges[:-1]) / 2)
    assert g == pytest.approx(pairs / (len(at) ** 2 / 20**3 * 4 / 3 * math.pi * np.diff(edges**3)))
    caption = visit((fluid / "report.html").as_uri(), False).tab.text_content("#plots p")
    assert "Carnahan and Starling give 2.48 " in caption
    assert float(caption.split("about ")[1].split(";")[0]) == pytest.approx(2.48, rel=0.1)


def test_pairs_level_off_at_one_between_walls_and_in_a_mixture(tube, cube):
    for folder in tube, cube:
        x, g = curves(folder)["pair_correlation"]
        assert g[x > 2.1].mean() == pytest.approx(1, abs=0.04)


def test_the_porosity_by_the_wall_is_that_of_the_voxels(tube):
    distances, porosities = curves(tube)["wall_porosity"]
    void = (np.load(export(tube, "bed.npy"))[40:-40] == 0).mean(axis=0)
    depths = 7 - np.hypot(*((np.indices(void.shape) + 0.5) / 20 - 7))
    theirs = [void[abs(depths - distance) < 0.025].mean() for distance in distances]
    # Each step is a sample of about a thousand points or more.
    assert porosities == pytest.approx(theirs, abs=0.06)
    assert abs(porosities - theirs).mean() < 0.012
    assert porosities[0] > 0.85
    assert 0.4 < distances[porosities.argmin()] < 0.9


def test_the_sizes_are_beside_those_that_were_asked_for(cube):
    found = curves(cube)
    sieves, passing = [0.355, 0.5, 0.71, 1, 1.4, 2], [0, 0.12, 0.37, 0.68, 0.91, 1]
    assert found["asked_passing"].tolist() == [sieves, passing]
    assert np.interp(sieves, *found["passing"]) == pytest.approx(passing, abs=0.03)
    assert "wall_porosity" not in found


def test_the_report_has_the_plots_and_the_ensemble(tube, ball, visit):
    tab = visit((tube / "report.html").as_uri(), False).tab
    assert tab.locator("#plots h2").all_text_contents() == ["Pair correlation", "Porosity"]
    assert "at rest under its weight" in tab.text_content("#summary")
    mean = np.mean([bed["density"] for bed in solution(tube)["ensemble"]["beds"]])
    assert f"{100 * mean:.3f}% ± " in tab.text_content("#ensemble")
    tab = visit((ball / "report.html").as_uri(), False).tab
    assert tab.locator("#plots h2").all_text_contents() == ["Pair correlation", "Porosity", "Sizes"]
    assert tab.is_hidden("#ensemble")


def test_a_spherical_vessel_is_drawn_as_a_sphere(ball):
    radius = solution(ball)["height"] / 2
    drawing = ElementTree.parse(export(ball, "bed.svg"))
    vessels = drawing.findall(".//*[@class='prism']")
    assert [vessel.tag.split("}")[1] for vessel in vessels] == ["circle", "circle"]
    mesh = meshio.read(export(ball, "bed.vtk"))
    ends = mesh.points[mesh.cells_dict["line"]].reshape(-1, 3)
    assert np.linalg.norm(ends - [0, 0, radius], axis=1) == pytest.approx(radius)


def test_the_page_measures_a_gap_to_the_sphere(ball, visit):
    page = visit((ball / "report.html").as_uri())
    spheres, radius = np.loadtxt(export(ball, "bed.xyzr")), solution(ball)["height"] / 2
    gaps = radius - np.linalg.norm(spheres[:, :3] - [0, 0, radius], axis=1) - spheres[:, 3]
    theirs = page.tab.evaluate("""() => {
        const scene = new Scene(JSON.parse(byId("data").textContent).scene, 0);
        return [...Array(scene.count).keys()].map((body) => gapsToFaces(scene, body)[0].distance);
    }""")
    assert theirs == pytest.approx(gaps, abs=1e-9)
    assert page.click_a_body()


def test_a_large_bed_is_sampled_without_bias(bed):
    folder = bed((*EQUAL, "--count", 60_000, "--periodic", "xy"), ("--method", "poured"))
    found = curves(folder)
    x, g = found["pair_correlation"]
    # A poured sphere rests on three others, and carries three.
    solids = 1 - found["wall_porosity"][1][60:].mean()
    assert 24 * solids * g[0] * 0.01 == pytest.approx(6.1, abs=0.3)
    assert g[x > 2.1].mean() == pytest.approx(1, abs=0.04)
