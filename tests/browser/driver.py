"""Start the real server, and use the dashboard as a person would."""

import contextlib
import os
import re
import subprocess
import sys
from pathlib import Path
from urllib.parse import parse_qsl, urlsplit

ROOT = Path(__file__).parents[2]

SMALL = "grid=paper&n_k=12&n_b=12&n_z=3&n_a=5&v=3"
"""Grids on which a solve is instant, for tests that are not about the model."""


# The real command, without the guesses that would keep a core busy between any two steps of a test.
UNHURRIED = """
import app
from pages.server import neighbours
from pages.server.dashboard import Dashboard
neighbours.guesses = Dashboard.warm = lambda *_: ()
app.main()
"""


_START_AFRESH = """(address) => {
    document.activeElement.blur();
    for (const fold of document.querySelectorAll("details")) fold.open = false;
    Object.assign(Session, { past: [], good: new URLSearchParams(), framedPath: null });
    Controls.rivals = false;
    Presentation.presses = [];
    Results.clear();
    history.pushState(null, "", address);
    Session.refresh();
}"""


@contextlib.contextmanager
def serving(port=0, **environment):
    """Yields the server's process and its address."""
    command = [sys.executable, "-c", UNHURRIED, "--no-browser", "--port", str(port)]
    with subprocess.Popen(
        command, cwd=ROOT, env=os.environ | environment, stdout=subprocess.PIPE, text=True
    ) as process:
        try:
            yield process, re.search(r"http://\S+(?=/)", process.stdout.readline())[0]
        finally:
            process.kill()


class Tab:
    def __init__(self, page, address):
        self.page, self.address = page, address
        self.errors, self.requests = [], []
        page.set_default_timeout(90_000 if os.environ.get("CI") else 25_000)
        page.on("console", lambda m: m.type == "error" and self.errors.append(m.text))
        page.on("pageerror", lambda error: self.errors.append(str(error)))
        page.on("request", lambda request: self.requests.append(request.url))

    def start(self, link):
        """Loading the libraries takes seconds, so a tab that has them follows the link itself."""
        if self.page.url.startswith(self.address):
            self.page.evaluate(_START_AFRESH, self.address + link)
        else:
            self.page.goto(self.address + link)

    def open(self, link):
        self.start(link)
        return self.settle()

    def check(self):
        """There must have been no console error, and no request to anywhere but the server."""
        errors, requests = self.errors[:], self.requests[:]
        del self.errors[:], self.requests[:]
        assert errors == []
        local = (self.address, "data:", "blob:")
        assert [url for url in requests if not url.startswith(local)] == []

    def settle(self):
        """Wait for the final answer, and for every chart to be drawn."""
        self.page.wait_for_function(
            """async () => {
                const ready = () => ["done", "refused"].includes(document.body.dataset.state)
                    && [...document.querySelectorAll(".plot")].every(
                        (plot) => !plot.offsetWidth || plot.querySelector(".main-svg"))
                    && !document.querySelector(".dash-graph--pending")
                    && !Results.queue.length;
                for (let calm = 0; calm < 4; calm = ready() ? calm + 1 : 0) {
                    await new Promise((resolve) => setTimeout(resolve, 40));
                    if ((window.patience = (window.patience ?? 0) + 1) > 3000) throw "no answer";
                }
                window.patience = 0;
                return true;
            }"""
        )
        return self

    @contextlib.contextmanager
    def asking(self):
        """Around an action that puts a new question to the server."""
        turn = self.page.evaluate("Session.turn")
        yield
        self.page.wait_for_function("turn => Session.turn > turn", arg=turn)
        self.settle()

    def control(self, name):
        return self.page.locator(f'.control[data-name="{name}"]')

    def box(self, name):
        return self.control(name).get_by_role("textbox")

    def drag(self, name, share):
        """Drag a slider's thumb to `share` of its track."""
        thumb = self.control(name).get_by_role("slider")
        thumb.hover()
        track = self.control(name).locator(".mantine-Slider-track").bounding_box()
        with self.asking():
            self.page.mouse.down()
            self.page.mouse.move(track["x"] + share * track["width"], track["y"], steps=3)
            self.page.wait_for_timeout(50)
            self.page.mouse.up()

    def type(self, name, text):
        with self.asking():
            self.box(name).fill(text)
            self.box(name).press("Enter")

    def click(self, role, name):
        with self.asking():
            self.page.get_by_role(role, name=name, exact=True).first.click()

    def text(self, selector):
        return self.page.locator(selector).inner_text()

    @property
    def link(self):
        return dict(parse_qsl(urlsplit(self.page.url).query))

    @property
    def curves(self):
        """The heights that Plotly has drawn: by chart, and then by trace."""
        return self.page.evaluate(
            """[...document.querySelectorAll(".js-plotly-plot")].map(
                (plot) => plot._fullData.map((trace) => Array.from(trace.z ?? trace.y)))"""
        )
