"""What goes to the dock and to the drawing office: the printed plan, and the DXF."""

import csv
import io
import json
import math
import re

import ezdxf
import ezdxf.path
import pytest
from numpy.testing import assert_allclose
from pypdf import PdfReader
from runs import phipack


def printed(page):
    return "\n".join(sheet.extract_text() for sheet in PdfReader(io.BytesIO(page.tab.pdf())).pages)


def test_the_whole_plan_prints(visit, load):
    text = printed(visit(load.report, webgl=False))
    with (load.folder / "placements.csv").open(newline="") as file:
        rows = list(csv.DictReader(file))
    assert len(rows) == 82
    for row in rows:
        assert re.search(rf"^{row['load_order']} +{re.escape(row['id'])} ", text, re.MULTILINE)
    for tier in {row["tier"] for row in rows}:
        assert f"Tier {tier}" in text
    assert "12148 kg, of at most 28200 kg" in text
    assert "Centre of mass" in text


def test_each_body_has_its_number_in_its_tier(visit, load):
    tiers = visit(load.report, webgl=False).tab.locator("#loading figure", has_text="Tier ")
    labels = tiers.locator(".label[font-weight]")
    assert sorted(map(int, labels.all_text_contents())) == list(range(1, 83))


def homes_of(order):
    with (order.folder / "placements.csv").open(newline="") as file:
        return {row["id"]: row["container"] for row in csv.DictReader(file)}


def test_each_container_of_an_order_begins_a_page(visit, order):
    sheets = PdfReader(io.BytesIO(visit(order.report, webgl=False).tab.pdf())).pages
    home, listed = None, {}
    for text in (sheet.extract_text() for sheet in sheets):
        if heading := re.match(r"Container (\d) of 3", text):
            home = heading[1]
            assert "of at most 5000 kg" in text
            assert "2280 mm high" in text
        listed |= dict.fromkeys(
            re.findall(r"^\d+ +(.+#\d+) +(?:floor|\d)", text, re.MULTILINE), home
        )
    assert listed == homes_of(order)


def test_the_page_shows_the_container_that_is_chosen(visit, order):
    tab = visit(order.report, webgl=False).tab
    for home in "231":
        tab.select_option("#home", label=f"{home} of 3")
        wanted = [name for name, there in homes_of(order).items() if there == home]
        assert tab.locator("#placements bdi").all_text_contents() == wanted[:50]
        assert set(tab.locator("#tightest bdi").all_text_contents()) <= set(wanted)


def test_dxf_sets_the_containers_of_an_order_side_by_side(order):
    space = ezdxf.readfile(order.export("dxf")).modelspace()
    spans = [[y for _, y in walls.vertices()] for walls in space.query("*[layer=='WALLS']")]
    labels = {entity.dxf.text: entity.dxf.align_point.y for entity in space.query("TEXT")}
    assert max(spans[0]) < min(spans[1])
    for name, home in homes_of(order).items():
        assert min(spans[int(home) - 1]) < labels[name] < max(spans[int(home) - 1])


def test_a_placement_prints_past_its_first_page(visit, solve):
    run = solve("examples/powder.json")
    text = printed(visit(run.report, webgl=False))
    assert all(body.name in text for body in run.bodies)


@pytest.mark.parametrize("width", [360, 1280])
def test_no_column_is_clipped(visit, load, width):
    tab = visit(load.report, webgl=False, width=width).tab
    assert tab.evaluate("document.documentElement.scrollWidth") <= width
    for table in ("#tightest", "#placements"):
        rows = tab.locator(f".rows:has({table})")
        assert rows.evaluate("rows => rows.scrollWidth - rows.clientWidth") == 0


def test_dxf_has_each_body_where_it_is(load):
    drawing = ezdxf.readfile(load.export("dxf"))
    assert not drawing.audit().has_errors
    assert drawing.units == ezdxf.units.MM
    space = drawing.modelspace()
    assert {entity.transparency for entity in space} == {0}
    circles = [entity.dxf for entity in space.query("CIRCLE[layer=='BODIES']")]
    labels = {
        entity.dxf.text: entity.dxf.align_point for entity in space.query("TEXT[layer=='LABELS']")
    }
    drawn = sorted(
        (*circle.center.vec2, circle.center.z, circle.radius, circle.thickness)
        for circle in circles
    )
    wanted = [
        (*body.position[:2], body.bounds[0][2], body.radius, body.length) for body in load.bodies
    ]
    assert_allclose(drawn, sorted(wanted), atol=1e-6)
    for body in load.bodies:
        assert math.dist(labels[body.name].vec2, body.position[:2]) < body.radius
    (walls,) = space.query("*[layer=='WALLS']")
    assert_allclose(list(walls.vertices()), load.base)


def test_dxf_has_obstacles_and_clearances(room, tmp_path):
    instance = json.loads((room / "instance.json").read_text()) | {"min_distance": 20}
    instance["container"]["obstacles"][1]["clearance"] = 10
    (tmp_path / "instance.json").write_text(json.dumps(instance))
    (tmp_path / "solution.json").write_bytes((room / "solution.json").read_bytes())
    phipack("export", tmp_path, "--to", tmp_path / "room.dxf")
    drawing = ezdxf.readfile(tmp_path / "room.dxf")
    assert drawing.units == ezdxf.units.CM
    column, duct = drawing.modelspace().query("*[layer=='OBSTACLES']")
    assert (*column.dxf.center, column.dxf.radius) == (600, 200, 0, 60)
    assert (duct.dxf.elevation, duct.dxf.thickness) == (250, 30)
    around, *rings = drawing.modelspace().query("*[layer=='CLEARANCES']")
    assert [ring.dxf.radius for ring in rings] == [110] * 3
    for x, y, _ in ezdxf.path.make_path(around).flattening(0.01):
        beyond = max(-x, x - 400, 0), max(500 - y, y - 600, 0)
        assert math.hypot(*beyond) == pytest.approx(10, abs=0.05)


def test_dxf_keeps_names_as_text(names):
    labels = {
        entity.dxf.text for entity in ezdxf.readfile(names.export("dxf")).modelspace().query("TEXT")
    }
    assert {"</script><b>", "бочка#2", 'say "hi",\\nthen go'} < labels
