"""What a notebook is given to show, in Chromium."""

import io
import shutil

import numpy as np
import phipack
from PIL import Image
from playwright.sync_api import sync_playwright

MARKUP = "\"'></iframe></script><img src=x onerror=alert(1)>&amp;{0}"


def test_the_view_is_drawn_keeps_names_as_text_and_cannot_reach_the_notebook(beads):
    beads["name"] = beads["objects"][0]["id"] = MARKUP
    shown = phipack.solve(phipack.Instance(beads), evaluations=1)._repr_html_()
    flags = ["--use-angle=swiftshader", "--enable-unsafe-swiftshader"]
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=flags)
        tab, faults = browser.new_page(), []
        tab.set_default_timeout(120_000)
        for event in "pageerror", "dialog", "request":
            tab.on(event, lambda fault: faults.append(fault))
        tab.set_content(f"<body>{shown}</body>")
        [frame] = tab.main_frame.child_frames
        frame.wait_for_selector("#solid[aria-busy=false]:not([hidden])")
        picture = Image.open(io.BytesIO(frame.locator("#solid canvas").screenshot()))
        is_coloured = np.ptp(np.asarray(picture.convert("RGB"), dtype=int), axis=2) > 45
        assert is_coloured.mean() > 0.03
        assert frame.text_content("#name") == MARKUP
        assert MARKUP in frame.text_content("#legend")
        assert tab.locator("body *").count() == 1
        reach = "() => { try { return parent.document.title } catch (error) { return error.name } }"
        assert frame.evaluate(reach) == "SecurityError"
        assert faults == []
