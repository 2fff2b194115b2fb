"""Start the real server, and use the dashboard as a person would."""

import contextlib
import html
import os
import re
import subprocess
import sys
from pathlib import Path
from urllib.parse import parse_qsl, urlsplit

from components.formats.links import upgraded

ROOT = Path(__file__).parents[2]

SMALL = "grid=paper&n_k=12&n_b=12&n_z=3&n_a=5&v=4"
"""Grids on which a solve is instant, for tests that are not about the model."""

LIGHT = "/responses"
"""A page that takes few solves, for tests that are not about any one page."""


# The real command, without the guesses that would keep a core busy between any two steps of a test.
# It has room for all the economies of a page, so that it does not read them again at each step.
UNHURRIED = """
import dataclasses
import app
from cache import solutions
from pages.server import neighbours
from pages.server.dashboard import Dashboard
neighbours.guesses = Dashboard.warm = lambda *_: ()
solutions.SOLUTIONS = dataclasses.replace(solutions.SOLUTIONS, memory=2**31)
app.main()
"""


# The page has no globals. A test imports its modules, and so gets the instances that are running.
LOOK_INSIDE = """window.inside = (path) => {
    if (window.published) return import(`js/${path}`);
    const main = document.querySelector("script[type=module]").src;
    return import(new URL(path, main));
}"""

_START_AFRESH = """async (link) => {
    const paths = ["session.js", "page/frame.js", "page/results.js", "link/address.js"];
    const [state, { frame }, results, { address }] = await Promise.all(paths.map(inside));
    document.activeElement.blur();
    for (const fold of document.querySelectorAll("details")) fold.open = false;
    document.getElementById("rival-beliefs").removeAttribute("data-wanted");
    Object.assign(state.session, { past: [], good: new URLSearchParams() });
    frame.path = null;
    results.clear();
    history.pushState(null, "", link);
    address.followBar();
    state.refresh();
}"""

SETTLE = """async () => {
    const pause = () => new Promise((resolve) => setTimeout(resolve, 40));
    const [results, { address }] = await Promise.all(
        ["page/results.js", "link/address.js"].map(inside));
    const ready = () => ["done", "refused", "unsolved"].includes(document.body.dataset.state)
        && [...document.querySelectorAll(".plot")].every(
            (plot) => !plot.offsetWidth || plot.querySelector(".main-svg"))
        && !document.querySelector(".dash-graph--pending")
        && !results.isDrawing() && !address.isAhead();
    for (let calm = 0, patience = 3000; calm < 4; calm = ready() ? calm + 1 : 0) {
        await pause();
        if (!patience--) throw "no answer";
    }
    return true;
}"""

_TURN = "async () => (window.session = (await inside('session.js')).session).turn"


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
        page.add_init_script(LOOK_INSIDE)
        page.on("console", lambda m: m.type == "error" and self.errors.append(m.text))
        page.on("pageerror", lambda error: self.errors.append(str(error)))
        page.on("request", lambda request: self.requests.append(request.url))

    def start(self, link):
        """Loading the libraries takes seconds, so a tab that has them follows the link itself."""
        if self.page.url.startswith(self.address):
            path, query, fragment = urlsplit(link)[2:]
            if today := upgraded(path, query):
                link = f"{today.partition('#')[0]}#{fragment}"
            self.page.evaluate(_START_AFRESH, self.address + link)
        else:
            self.page.goto(self.address + link)

    def arrive(self, link):
        """From outside, as a link of an earlier version does."""
        self.page.goto(self.address + link)
        return self.settle()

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
        self.page.wait_for_function("document.body?.dataset.state")
        self.page.wait_for_function(SETTLE)
        return self

    @contextlib.contextmanager
    def asking(self):
        """Around an action that puts a new question to the server."""
        turn = self.page.evaluate(_TURN)
        yield
        self.page.wait_for_function("turn => session.turn > turn", arg=turn)
        self.settle()

    def control(self, name):
        return self.page.locator(f'.control[data-name="{name}"]')

    def unfolded(self, name):
        """A control, once the folds around it are open and it has been filled in."""
        self.control(name).evaluate(
            """async (control) => {
                if (!control.closest("details:not([open])")) return;
                (await inside("page/folds.js")).openAround(control);
                await new Promise((resolve) => setTimeout(resolve, 150));
            }"""
        )
        return self.control(name)

    def box(self, name):
        return self.unfolded(name).get_by_role("textbox")

    def choose(self, name, label):
        """Pick an option, whether the control is a row of buttons or a list."""
        if (radio := self.unfolded(name).get_by_role("radio", name=label, exact=True)).count():
            with self.asking():
                radio.click()
        else:
            self.control(name).locator(".select").click()
            self.click("option", label)

    def export(self, label):
        """Press a button in the first chart's Export menu."""
        menu = self.page.locator(".chart .downloads").first
        menu.locator("summary").click()
        menu.get_by_role("button", name=label).click()
        assert menu.get_attribute("open") is None

    def drag(self, name, share):
        """Drag a slider's thumb to `share` of its track."""
        thumb = self.unfolded(name).get_by_role("slider")
        thumb.hover()
        track = self.control(name).locator(".slider-track").bounding_box()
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
    def labels(self):
        """The names that are written inside the first chart."""
        labels = self.page.locator(".js-plotly-plot").first.evaluate("p => p.layout.annotations")
        return [html.unescape(label["text"].replace("<br>", " ")) for label in labels]

    def visit(self, path):
        """Follow a link in the navigation, which may be in the More menu."""
        link = self.page.locator(f'#sections [data-page="{path}"]')
        if not link.is_visible():
            self.page.locator("#sections summary").click()
        with self.asking():
            link.click()
        assert self.page.locator("#sections details[open]").count() == 0

    @property
    def curves(self):
        """The heights that Plotly has drawn: by chart, and then by trace, but for bands."""
        return self.page.evaluate(
            """[...document.querySelectorAll(".js-plotly-plot")].map(
                (plot) => plot.data.filter((trace) => trace.mode !== "none").map(
                    (trace) => Array.from(trace.z ?? trace.y)))"""
        )
