import json
import pickle
import subprocess
from pathlib import Path

import numpy as np
import phipack
import pytest


def test_the_arrays_describe_a_packing(instance):
    solution = phipack.solve(instance, evaluations=3)
    at, radii, (low, high) = solution.positions, solution.radii, solution.bounds
    assert (at.shape, at.dtype, radii.tolist()) == ((32, 3), np.float64, [1] * 12 + [0.625] * 20)
    gaps = np.linalg.norm(at[:, None] - at, axis=2) - radii[:, None] - radii
    assert gaps[np.triu_indices(32, 1)].min() > -1e-9
    assert (low.tolist(), high.tolist()) == ([0, 0, 0], [7, 7, solution.height])
    assert (np.minimum(at - low, high - at) > radii[:, None] - 1e-9).all()
    solid = 4 / 3 * np.pi * (radii**3).sum() / high.prod()
    assert (solution.density, solution.porosity) == pytest.approx((solid, 1 - solid))
    assert (solution.length, solution.scale, solution.value, solution.texture) == (None,) * 4
    assert solution.instance is instance
    with pytest.raises(ValueError, match="read-only"):
        at[0] = 0


def test_an_order_gives_each_body_its_container():
    can = {"shape": "cylinder", "radius": 1, "length": 1, "count": 5}
    container = {"base": [(0, 0), (4, 0), (4, 2), (0, 2)], "height": 1, "count": "any"}
    order = phipack.Instance({"container": container, "stands": "floor", "objects": [can]})
    solution = pickle.loads(pickle.dumps(phipack.solve(order, evaluations=20)))
    assert (solution.container_count, sorted(solution.containers)) == (3, [1, 1, 2, 2, 3])
    assert phipack.check(solution) == []


def test_a_room_gives_its_turns_and_its_link_length(root):
    folder = root / "tests/files/plant"
    room = phipack.Instance(json.loads((folder / "instance.json").read_bytes()))
    layout = pickle.loads(pickle.dumps(phipack.Solution.read(folder / "solution.json", room)))
    assert layout.turned == [False, True, True, False, False, False, False]
    assert layout.radii.tolist() == [0.6, 0.6, 0.6, 0.5, 1.5, 1, 0.3]
    assert layout.positions[layout.ids.index("silo")] == pytest.approx([8, 6, 3.2])
    assert layout.link_length == pytest.approx(2 * 4 + np.hypot(5.5, 3.5) + 5)
    shorter = phipack.solve(room, start=layout, target=20, evaluations=5)
    assert (shorter.stopped, phipack.check(shorter)) == ("target", [])


def test_each_goal_gives_its_figure(beads):
    beads["container"]["height"] = 4
    shortest = phipack.solve(phipack.Instance({**beads, "minimise": "length"}), evaluations=2)
    assert shortest.bounds[1] == pytest.approx([shortest.length, 7, 4])
    smallest = phipack.solve(phipack.Instance({**beads, "minimise": "size"}), evaluations=2)
    assert smallest.bounds[1] == pytest.approx(smallest.scale * np.array([7, 7, 4]))
    assert f"scale {smallest.scale:.7g}, height {smallest.height:.7g}," in repr(smallest)


def test_a_fill_names_what_it_leaves_out():
    can = {"id": "can", "shape": "cylinder", "radius": 1, "length": 1, "count": 3, "value": 5}
    container = {"base": [(0, 0), (4, 0), (4, 2), (0, 2)], "height": 1}
    instance = phipack.Instance({"container": container, "objects": [can]})
    solution = phipack.solve(instance, evaluations=10)
    assert sorted(solution.ids + solution.left_out) == ["can#1", "can#2", "can#3"]
    assert (len(solution.positions), len(solution.radii), solution.value) == (2, 2, 10)
    assert "2 bodies in, 1 left out" in repr(solution)
    with pytest.raises(phipack.InputError, match="^target: "):
        phipack.solve(instance, target=1)


def test_a_bed_has_the_commands_figures(command):
    subprocess.run(
        [
            command,
            *["powder", "--d50", "1", "--sigma", "0.3", "--count", "400", "--to", "bed.json"],
        ],
        check=True,
    )
    said = subprocess.check_output(
        [command, *["solve", "bed.json", "--evaluations", "2", "--json"]]
    )
    solution = phipack.solve(phipack.powder(d50=1, sigma=0.3, count=400), evaluations=2)
    figures = {"porosity": solution.porosity, **solution.texture._asdict()}
    assert figures == {name: json.loads(said)["texture"][name] for name in figures}


def test_an_overlap_is_found_and_is_never_written():
    ball = {"shape": "sphere", "radius": 1}
    objects = [{**ball, "id": "a"}, {**ball, "id": "b"}]
    instance = phipack.Instance({"container": {"circle": {"radius": 5}}, "objects": objects})
    Path("close.csv").write_text("id,x,y,z\na,0,0,1\nb,1.5,0,1\n")
    solution = phipack.Solution.read("close.csv", instance)
    [violation] = phipack.check(solution)
    assert {violation.body, violation.other} == {"a", "b"}
    assert (violation.distance, violation.required) == (-0.5, 0)
    with pytest.raises(phipack.InputError, match="not feasible"):
        solution.export("close.data")
    assert not Path("close.data").exists()
    assert solution._repr_html_() is None


def test_an_export_says_what_it_cannot_hold(root, caplog):
    instance = phipack.Instance.read(root / "examples/stoyan-chugay-30.json")
    solution = phipack.solve(instance, evaluations=1)
    solution.export(Path("parts.xyz"))
    assert Path("parts.xyz").read_text().startswith("30\n")
    assert "approximated by their radius" in caplog.text
    with pytest.raises(phipack.InputError, match="holds only spheres"):
        solution.export("parts.data")
    with pytest.raises(phipack.RunError, match="cannot write"):
        solution.export("missing/parts.csv")


def test_a_periodic_bed_is_within_its_cube_and_keeps_its_distances_across_it():
    grains = phipack.powder(d50=1, sigma=0.2, count=200, periodic="xyz")
    bed, other = (phipack.solve(grains, method="random", evaluations=3, seed=s) for s in (1, 2))
    at, radii, side = bed.positions, bed.radii, bed.height
    assert bed.bounds == pytest.approx(np.array([[0] * 3, [side] * 3]))
    assert ((0 <= at) & (at <= side)).all()
    assert (np.minimum(at, side - at) < radii[:, None] / 2).any()
    apart = at[:, None] - at
    gaps = np.linalg.norm(apart - side * np.round(apart / side), axis=2) - radii[:, None] - radii
    assert gaps[np.triu_indices(200, 1)].min() > -1e-9
    assert not np.array_equal(at, other.positions)
    assert pickle.loads(pickle.dumps(bed)).positions.tolist() == at.tolist()
    assert phipack.solve(grains, evaluations=1, start=bed).height <= side
