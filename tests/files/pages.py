"""The report or the live page, in a browser's tab."""

import io

import numpy as np
from PIL import Image
from playwright.sync_api import ConsoleMessage, Route
from playwright.sync_api import Page as Tab
from scipy.ndimage import distance_transform_edt

PATIENCE_MS = 120_000


class Page:
    def __init__(self, tab: Tab, url: str) -> None:
        self.tab, self.url = tab, url
        self.faults: list[str] = []
        tab.set_default_timeout(PATIENCE_MS)
        tab.on("console", self._note)
        tab.on("pageerror", lambda error: self.faults.append(str(error)))
        tab.route("**/*", self._route)
        tab.goto(url)

    def _note(self, message: ConsoleMessage) -> None:
        if message.type == "error":
            self.faults.append(message.text)

    def _route(self, route: Route) -> None:
        if route.request.url.startswith(self.url):
            route.continue_()
        else:
            self.faults.append(f"outside request: {route.request.url}")
            route.abort()

    def picture(self) -> np.ndarray:
        """The pixels of the view, as they are on the screen once it is at rest."""
        self.tab.wait_for_selector("#picture > [aria-busy=false]:not([hidden])")
        # The panel of the chosen body and the line of the cut are coloured too.
        style = "#chosen, #picture svg { visibility: hidden }"
        shot = self.tab.locator("#picture").screenshot(style=style)
        return np.asarray(Image.open(io.BytesIO(shot)).convert("RGB"), dtype=int)

    def bodies(self) -> np.ndarray:
        """Which pixels show a body. The prism and the text are near grey."""
        return np.ptp(self.picture(), axis=2) > 45

    def cut(self, height: float) -> None:
        self.tab.fill("#cut-height", str(height))
        self.tab.press("#cut-height", "Enter")

    def click(self, x: float, y: float) -> str | None:
        """Clicks a pixel of the view, and gives the name of the body that is then shown."""
        self.tab.click("#picture", position={"x": x, "y": y})
        return self.tab.text_content("#chosen-name") if self.tab.is_visible("#chosen") else None

    def click_a_body(self) -> str | None:
        """Clicks the pixel that is furthest from all that is not a body."""
        depth = distance_transform_edt(self.bodies())
        y, x = np.unravel_index(depth.argmax(), depth.shape)
        return self.click(int(x), int(y))

    def numbers(self, selector: str) -> list[float]:
        texts = self.tab.locator(selector).all_text_contents()
        return [float(text.replace("\N{MINUS SIGN}", "-")) for text in texts]
