"""DXF both ways: ezdxf finds nothing to fix in ours, and we read the floors that it writes."""

import json
import math

import ezdxf
import ezdxf.path
import ezdxf.recover
import pytest
from numpy.testing import assert_allclose
from runs import phipack


def exported(folder):
    """The drawing of a run, in which neither reading nor an audit finds a fault."""
    path = folder / "export.dxf"
    phipack("export", folder, "--to", path)
    drawing, recovery = ezdxf.recover.readfile(path)
    for auditor in (recovery, drawing.audit(), ezdxf.readfile(path).audit()):
        assert [entry.message for entry in auditor.fixes + auditor.errors] == []
    return drawing


def on(drawing, layer):
    return list(drawing.modelspace().query(f"*[layer=='{layer}']"))


@pytest.fixture(scope="module")
def plant(tmp_path_factory):
    """A turned skid on a plinth, a vessel that lies, and a silo on legs that is linked to it."""
    folder = tmp_path_factory.mktemp("plant")
    obstacles = [
        {"id": "pad", "base": [[0, 0], [3, 0], [3, 5], [0, 5]], "top": 0.25, "plinth": True},
        {"id": "duct", "circle": {"centre": [11, 7], "radius": 0.5}, "bottom": 3, "top": 4},
    ]
    vessel = {"shape": "spherocylinder", "radius": 0.5, "length": 3, "lying": True}
    instance = {
        "unit": "m",
        "container": {
            "base": [[0, 0], [12, 0], [12, 8], [0, 8]],
            "height": 6,
            "obstacles": obstacles,
        },
        "stands": "floor",
        "objects": [
            {"id": "skid", "shape": "box", "size": [3, 1, 1.5], "clearance": 0.5},
            vessel | {"id": "Kühler", "legs": 0.5},
            {"id": "silo", "shape": "cylinder", "radius": 1, "length": 3, "legs": 2},
        ],
        "links": [{"a": "Kühler", "b": "silo"}],
    }
    placements = [
        {"id": "skid", "x": 1.5, "y": 2.5, "z": 1, "turned": True},
        {"id": "Kühler", "x": 7, "y": 2, "z": 1},
        {"id": "silo", "x": 6, "y": 6, "z": 3.5},
    ]
    (folder / "instance.json").write_text(json.dumps(instance))
    (folder / "solution.json").write_text(json.dumps({"height": 6, "placements": placements}))
    return folder


@pytest.mark.parametrize("name", ["paper", "names", "room", "load", "order", "plant"])
def test_no_export_needs_a_fix(name, request):
    run = request.getfixturevalue(name)
    assert len(exported(getattr(run, "folder", run)).modelspace()) > 0


def test_boxes_legs_plinths_and_links_are_drawn(plant):
    drawing = exported(plant)
    assert drawing.units == ezdxf.units.M
    (silo,) = drawing.modelspace().query("CIRCLE[layer=='BODIES']")
    assert (*silo.dxf.center, silo.dxf.radius, silo.dxf.thickness) == (6, 6, 2, 1, 3)
    boxes = drawing.modelspace().query("LWPOLYLINE[layer=='BODIES']")
    assert sorted(
        (list(box.vertices()), box.dxf.elevation, box.dxf.thickness) for box in boxes
    ) == [
        ([(1, 1), (2, 1), (2, 4), (1, 4)], 0.25, 1.5),
        ([(5, 1.5), (9, 1.5), (9, 2.5), (5, 2.5)], 0.5, 1),
    ]
    (around,) = on(drawing, "CLEARANCES")
    for x, y, _ in ezdxf.path.make_path(around).flattening(0.001):
        beyond = max(1 - x, x - 2, 0), max(1 - y, y - 4, 0)
        assert math.hypot(*beyond) == pytest.approx(0.5, abs=0.001)
    assert [plinth.dxf.thickness for plinth in on(drawing, "PLINTHS")] == [0.25]
    assert [(link.dxf.start, link.dxf.end) for link in on(drawing, "LINKS")] == [
        ((7, 2, 1), (6, 6, 3.5))
    ]
    assert {label.dxf.text for label in on(drawing, "LABELS")} > {"Kühler", "pad"}


def container_from(drawing, folder, *flags):
    """Solves a list in metres on a drawn floor, and then resumes. Gives the run's container."""
    tanks = {"shape": "cylinder", "radius": 0.5, "length": 2, "count": 2}
    instance = {"unit": "m", "container": {"base": [[0, 0], [1, 0], [0, 1]]}, "objects": [tanks]}
    (folder / "tanks.json").write_text(json.dumps(instance))
    command = "solve", folder / "tanks.json", "--floor", drawing, "--out", folder / "run", *flags
    for _ in range(2):
        phipack(*command, "--stands", "floor", "--evaluations", 2)
    return json.loads((folder / "run/instance.json").read_bytes())["container"]


def test_an_export_is_read_as_a_floor(plant, tmp_path):
    exported(plant)
    wanted = json.loads((plant / "instance.json").read_bytes())["container"]
    container = container_from(plant / "export.dxf", tmp_path)
    for obstacle in container["obstacles"] + wanted["obstacles"]:
        del obstacle["id"]
    assert container == wanted


def draw_floor(path, version, metre):
    """A room with a half-round end, a column, a duct that was mirrored, and a plinth."""
    drawing = ezdxf.new(version, units=ezdxf.units.M if metre == 1 else ezdxf.units.MM)
    space = drawing.modelspace()

    def add(layer, vertices, elevation=0.0, thickness=0.0, **more):
        points = [(x * metre, y * metre, bulge) for x, y, bulge in vertices]
        more |= {"layer": layer, "thickness": thickness * metre}
        if version == "R12":
            more["elevation"] = (0, 0, elevation * metre)
            space.add_polyline2d(points, format="xyb", close=True, dxfattribs=more)
        else:
            more["elevation"] = elevation * metre
            space.add_lwpolyline(points, format="xyb", close=True, dxfattribs=more)

    add("Floor", [(0, 0, 0), (10, 0, 1), (10, 8, 0), (0, 8, 0)])
    space.add_circle((4 * metre, 3 * metre), 0.2 * metre, dxfattribs={"layer": "Säulen"})
    duct = [(-6, 0, 0), (-7, 0, 0), (-7, 8, 0), (-6, 8, 0)]
    add("Каналы", duct, -2.6, -0.4, extrusion=(0, 0, -1))
    add("PLINTHS", [(1, 5, 0), (3, 5, 0), (3, 7, 0), (1, 7, 0)], thickness=0.15)
    space.add_text("pump room", dxfattribs={"layer": "NOTES"})
    drawing.saveas(path)


@pytest.mark.parametrize("version", ["R12", "R2018"])
@pytest.mark.parametrize(("unit", "metre"), [("mm", 1000), ("m", 1)])
def test_a_floor_is_the_same_in_any_version_and_unit(version, unit, metre, tmp_path):
    draw_floor(tmp_path / "floor.dxf", version, metre)
    flags = ["--height", "4m", "--layer", "obstacles=säulen", "--layer", "obstacles=Каналы"]
    flags += ["--floor-unit", unit] if version == "R12" else []
    container = container_from(tmp_path / "floor.dxf", tmp_path, *flags)
    angles = [math.radians(degrees) for degrees in range(-90, 91, 5)]
    end = [(10 + 4 * math.cos(angle), 4 + 4 * math.sin(angle)) for angle in angles]
    assert_allclose(container["base"], [(0, 0), *end, (0, 8)], rtol=0, atol=1e-12)
    for obstacle in container["obstacles"]:
        del obstacle["id"]
    assert container["obstacles"] == [
        {"circle": {"centre": [4, 3], "radius": 0.2}},
        {"base": [[6, 0], [7, 0], [7, 8], [6, 8]], "bottom": 2.6, "top": 3},
        {"base": [[1, 5], [3, 5], [3, 7], [1, 7]], "top": 0.15, "plinth": True},
    ]
