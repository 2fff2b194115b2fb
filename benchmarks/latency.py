"""Time Chromium from the release of the θ slider to the redrawn chart.

    python -m benchmarks.latency [--repeats N]

The yardsticks are a cold solve, and a bare Dash app whose trivial callback answers the same slider
with the same page's figures, made in advance. Exits with status 1 if a ratio is over its limit.
"""

import argparse
import contextlib
import functools
import os
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from typing import Any

import dash_mantine_components as dmc
import waitress
from dash import Dash, Input, Output, dcc, html
from playwright.sync_api import Page, sync_playwright

from benchmarks.browser import launch
from benchmarks.solve import seconds
from components.controls.widgets import control
from components.drawing.blocks import Chart
from components.drawing.figures import CONFIG, figure
from engine import Parameters, solve
from engine.experiments.study import Study, parameters_of
from pages.server.site import PAGES
from pages.server.views import compose

PATHS = ("/values", "/nonlinearity", "/responses", "/crisis")
NEW_LIMIT, CACHED_LIMIT = 2.0, 1.5
CACHED = (0.5, 1.5)

# Resolves with the milliseconds from the next press until the first chart has been drawn with
# other numbers, and a frame has been painted.
_STOPWATCH = """() => {
  const plot = document.querySelector(".js-plotly-plot");
  const heights = () => JSON.stringify(plot.data.map((trace) => trace.y));
  const before = heights();
  window.lap = new Promise((resolve, reject) => addEventListener("pointerdown", ({ timeStamp }) => {
    setTimeout(() => reject("The chart was not redrawn."), 60_000);
    const drawn = () => {
      if (heights() === before) return;
      plot.removeListener("plotly_afterplot", drawn);
      requestAnimationFrame(() => setTimeout(() => resolve(performance.now() - timeStamp)));
    };
    plot.on("plotly_afterplot", drawn);
  }, { once: true, capture: true }));
}"""

_IS_FINAL = "() => document.body.dataset.state !== 'working'"


def serve_trivial(path: str) -> None:
    """The yardstick's server."""
    views = {theta: compose(PAGES[path], Study({"theta": theta})) for theta in CACHED}
    made = {t: [figure(b) for b in v.blocks if isinstance(b, Chart)] for t, v in views.items()}
    config: Any = CONFIG
    graphs = [dcc.Graph(f"graph-{n}", config=config) for n in range(len(made[CACHED[0]]))]
    app = Dash(__name__, update_title="")
    slider = html.Div(control("theta", Parameters.declared()["theta"]), style={"width": 270})
    columns = html.Div(graphs, style={"display": "grid", "gridTemplateColumns": "33% 33% 33%"})
    app.layout = dmc.MantineProvider([slider, columns])
    outputs = [Output(graph, "figure") for graph in graphs]
    theta = Input({"form": "slider", "name": "theta"}, "value")
    app.callback(outputs, theta)(lambda value: made[CACHED[value > 1]])
    server = waitress.create_server(app.server, host="127.0.0.1", port=0)
    print(f"http://127.0.0.1:{server.effective_port}/", flush=True)
    server.run()


@contextlib.contextmanager
def _serving(*arguments: str) -> Iterator[str]:
    with (
        tempfile.TemporaryDirectory() as cache,
        subprocess.Popen(
            [sys.executable, *arguments],
            env=os.environ | {"CREDIT_CYCLES_CACHE": cache},
            stdout=subprocess.PIPE,
            text=True,
        ) as process,
    ):
        try:
            assert process.stdout
            words = process.stdout.readline().split()
            yield next(word for word in words if word.startswith("http")).rstrip("/")
        finally:
            process.kill()


def _click_at(page: Page, theta: float, rest: int) -> float:
    """Seconds from a click on the slider to the redraw. Then let the page finish, and `rest`."""
    track = page.locator(".slider-track").first.bounding_box()
    assert track
    page.evaluate(_STOPWATCH)
    page.mouse.click(track["x"] + theta / 2 * track["width"], track["y"] + track["height"] / 2)
    lap = page.evaluate("window.lap") / 1000
    page.wait_for_function(_IS_FINAL, timeout=120_000)
    page.wait_for_timeout(rest)
    return float(lap)


def _open(page: Page, address: str) -> None:
    page.goto(address)
    page.locator(".js-plotly-plot .trace").first.wait_for(state="attached", timeout=120_000)
    page.wait_for_function(_IS_FINAL, timeout=120_000)
    page.wait_for_timeout(2000)


def _measure(page: Page, bare: Page, path: str, repeats: int) -> list[float]:
    """The median solve, new setting, trivial callback and cached setting."""
    # Far apart, and far from the default, so that an idle server has not guessed them yet.
    fresh = [1.4, 0.6, 1.25, 0.75, 1.55, 0.3, 1.7][:repeats]
    solves, new, trivial, cached = [], [], [], []
    with (
        _serving("app.py", "--no-browser", "--port", "0") as address,
        _serving("-m", "benchmarks.latency", "--trivial", path) as bare_address,
    ):
        # Each is timed in turn with its yardstick, so that other load weighs on both alike.
        _open(page, address + path)
        _open(bare, bare_address)
        for theta in fresh:
            parameters = parameters_of({"theta": theta})
            solves.append(seconds(functools.partial(solve, parameters)))
            new.append(_click_at(page, theta, 3000))
        for theta in CACHED:
            _click_at(page, theta, 3000)
            _click_at(bare, sum(CACHED) - theta, 500)
        for theta in CACHED * repeats:
            cached.append(_click_at(page, theta, 800))
            trivial.append(_click_at(bare, sum(CACHED) - theta, 500))
    return [statistics.median(laps) for laps in (solves, new, trivial, cached)]


def main() -> int:
    parser = argparse.ArgumentParser(description="Time the slider in Chromium.")
    parser.add_argument("--repeats", type=int, default=7, choices=range(1, 8))
    parser.add_argument("--pages", nargs="+", default=PATHS, choices=PATHS)
    parser.add_argument("--trivial", help=argparse.SUPPRESS)
    arguments = parser.parse_args()
    if arguments.trivial:
        serve_trivial(arguments.trivial)
    solve(parameters_of({}))  # compiles
    print("| Page | Solve, s | New setting, s | Ratio | Trivial, s | Cached, s | Ratio |")
    print("|---" * 7 + "|")
    over = False
    with sync_playwright() as playwright:
        browser = launch(playwright)
        page, bare = (browser.new_page(viewport={"width": 1280, "height": 720}) for _ in range(2))
        for path in arguments.pages:
            cold, new, trivial, cached = _measure(page, bare, path, arguments.repeats)
            print(
                f"| `{path}` | {cold:.3f} | {new:.3f} | {new / cold:.2f} "
                f"| {trivial:.3f} | {cached:.3f} | {cached / trivial:.2f} |",
                flush=True,
            )
            over |= new / cold > NEW_LIMIT or cached / trivial > CACHED_LIMIT
    return int(over)


if __name__ == "__main__":
    sys.exit(main())
