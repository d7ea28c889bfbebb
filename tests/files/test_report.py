"""The report in headless Chromium."""

import json
import subprocess

import numpy as np
import pytest
from runs import BINARY
from scipy.ndimage import binary_erosion

both_views = pytest.mark.parametrize("webgl", [True, False], ids=["webgl", "no-webgl"])


def test_the_papers_report_is_small(paper):
    assert (paper.folder / "report.html").stat().st_size < 1_000_000


def test_the_panels_show_the_run(visit, paper):
    page = visit(paper.report, webgl=False)
    assert page.numbers("#figures > :first-child dd") == [pytest.approx(paper.height, rel=1e-6)]
    assert "Evaluations2" in page.tab.text_content("#summary")
    assert page.tab.is_visible("#chart .point")
    assert page.numbers("#tightest tr:first-child td:last-child") == [0]
    shown = np.reshape(page.numbers("#placements .number"), (-1, 6))
    expected = [[*body.position, body.radius, body.length] for body in paper.bodies]
    np.testing.assert_allclose(shown[:, :5], expected, atol=1e-3)


@both_views
def test_bodies_are_drawn_and_cut(visit, paper, webgl):
    page = visit(paper.report, webgl)
    whole = page.bodies()
    assert page.tab.is_visible("#solid" if webgl else "#flat")
    assert whole.mean() > 0.08
    page.cut(paper.height / 4)
    assert 0.01 < page.bodies().mean() < 0.8 * whole.mean()
    page.cut(0)
    # Only the thin line of the cut is left.
    assert not binary_erosion(page.bodies(), iterations=2).any()
    page.tab.click("#reset")
    assert page.bodies().mean() == pytest.approx(whole.mean(), rel=0.05)


@both_views
def test_a_click_shows_a_body_that_the_cut_has_left(visit, paper, webgl):
    page = visit(paper.report, webgl)
    page.cut(paper.height / 5)
    name = page.click_a_body()
    [body] = [body for body in paper.bodies if body.name == name]
    assert body.bounds[0][2] < paper.height / 5
    assert page.numbers("#chosen-position dd") == pytest.approx(body.position, abs=1e-3)
    assert page.click(3, 3) is None


def test_a_click_from_above_finds_the_body_that_is_there(visit, lattice):
    page = visit(lattice.report)
    page.tab.locator("#solid canvas").evaluate("""(canvas) => {
        for (let k = 0; k < 8; k++) {
            canvas.dispatchEvent(new KeyboardEvent("keydown", { key: "ArrowDown" }));
        }
    }""")
    page.cut(21)
    height, width = page.bodies().shape
    # The centre of the base is halfway between two centres, so click a little toward lower y.
    page.click(width / 2 - 2, height / 2 + 4)
    assert page.numbers("#chosen-position dd") == [1_000_025, 19, 21]


def test_the_nearest_gaps_are_those_that_check_measures(visit, paper):
    command = [BINARY, "check", paper.folder / "instance.json", paper.folder / "solution.json"]
    command += ["--min-distance", "1000", "--wall-distance", "0.5", "--all", "--json"]
    measured = json.loads(subprocess.run(command, capture_output=True, check=False).stdout)
    pairs = [gap for gap in measured["worst"] if "other" in gap]
    distances = {frozenset((gap["body"], gap["other"])): gap["distance"] for gap in pairs}
    shown = visit(paper.report, webgl=False).tab.evaluate("""() =>
        [...document.querySelectorAll("#placements button")].map((button) => {
            button.click();
            return [...document.querySelectorAll("#chosen-gaps tr:has(bdi)")].map(
                ({ cells }) => [cells[0].textContent, Number(cells[1].textContent)]);
        })""")
    for body, rows in zip(paper.bodies, shown, strict=True):
        nearest = sorted(value for pair, value in distances.items() if body.name in pair)
        for (other, gap), expected in zip(rows, nearest, strict=False):
            assert gap == pytest.approx(expected, rel=1e-4)
            assert gap == pytest.approx(distances[frozenset((body.name, other))], rel=1e-4)
    assert sum(map(len, shown)) > 60


@both_views
def test_shells_go_on_and_off(visit, paper, webgl):
    page = visit(paper.report, webgl)
    bare = page.picture()
    page.tab.check("#shells")
    changed = (np.abs(page.picture() - bare).max(axis=2) > 12).mean()
    page.tab.uncheck("#shells")
    assert (np.abs(page.picture() - bare).max(axis=2) > 12).mean() < changed / 2
    assert changed > 0.02


def test_dragging_orbits_and_the_wheel_zooms(visit, paper):
    page = visit(paper.report)
    first, mouse = page.bodies(), page.tab.mouse
    mouse.move(400, 500)
    mouse.down()
    mouse.move(550, 500)
    mouse.up()
    turned = page.bodies()
    assert (turned != first).sum() > 0.05 * first.sum()
    assert not page.tab.is_visible("#chosen")
    page.tab.dispatch_event(
        "#solid canvas", "wheel", {"deltaY": -200, "clientX": 400, "clientY": 500}
    )
    assert page.bodies().sum() > 1.3 * turned.sum()


def test_ten_thousand_bodies_are_one_instanced_draw(visit, lattice):
    page = visit(lattice.report)
    assert page.bodies().mean() > 0.15
    page.tab.evaluate("""() => {
        const gl = WebGL2RenderingContext.prototype, draw = gl.drawArraysInstanced;
        window.instances = new Set();
        gl.drawArraysInstanced = function (...rest) {
            instances.add(rest[3]);
            return draw.apply(this, rest);
        };
    }""")
    page.cut(21)
    page.picture()
    assert page.tab.evaluate("[...instances]") == [10_000]
    page.tab.fill("#search", "b#9999")
    assert page.numbers("#placements .number")[:3] == [1_000_047, 39, 39]


@both_views
def test_a_narrow_screen_needs_no_sideways_scrolling(visit, paper, webgl):
    page = visit(paper.report, webgl, width=360)
    assert page.click_a_body()
    assert page.tab.evaluate("document.documentElement.scrollWidth") == 360


def test_names_stay_text(visit, names):
    page = visit(names.report)
    expected = [body.name for body in names.bodies]
    assert page.tab.locator("#placements bdi").all_text_contents() == expected
    assert page.tab.text_content("#name") == "</title><b>\x1b[31m & <!--"
    assert page.click_a_body() in expected
    assert page.tab.locator("b").count() == 0
