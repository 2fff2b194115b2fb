"""Publish the default site from an empty cache, and use it in Chromium.

    python -m benchmarks.publish [--into FOLDER] [--built]

It measures the time and the memory that building takes, the size of the site, what a first visit
loads from a host that compresses nothing, and how soon the first chart follows a dragged slider.
`--built` measures a site that is in the folder already. Exits with status 1 if a limit is missed.
"""

import argparse
import contextlib
import functools
import os
import statistics
import sys
import tempfile
import threading
from collections.abc import Iterator
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from typing import Any

import psutil
from playwright.sync_api import Page, sync_playwright

from benchmarks.browser import launch
from benchmarks.machines import Watch
from benchmarks.solve import seconds
from engine import solve
from engine.experiments.study import parameters_of
from pages.server.site import TABS

SOLVES, GIGABYTES = 900, 2.5
MEGABYTES, FILES, FIRST_VISIT, MILLISECONDS = 60, 999, 2.5, 100

# Collects the milliseconds from each move of the pointer until the first chart has been drawn with
# other numbers, and a frame has been painted.
_STOPWATCH = """() => {
  const plot = document.querySelector(".js-plotly-plot");
  const heights = () => JSON.stringify(plot.data.map((trace) => trace.y));
  let [shown, moved] = [heights(), 0];
  window.laps = [];
  addEventListener("pointermove", ({ timeStamp }) => (moved = timeStamp), true);
  plot.on("plotly_afterplot", () => {
    if (heights() === shown) return;
    const start = moved;
    shown = heights();
    requestAnimationFrame(() => setTimeout(() => laps.push(performance.now() - start)));
  });
}"""


class FileHost(SimpleHTTPRequestHandler):
    """Python's own file server, without its log."""

    def log_message(self, *_: Any) -> None:
        pass


@contextlib.contextmanager
def hosting(folder: Path, kind: type[FileHost] = FileHost) -> Iterator[str]:
    """Serve `folder` on loopback, and yield its address."""
    with ThreadingHTTPServer(("127.0.0.1", 0), functools.partial(kind, directory=folder)) as host:
        threading.Thread(target=host.serve_forever, daemon=True).start()
        try:
            yield f"http://127.0.0.1:{host.server_port}"
        finally:
            host.shutdown()


def _build(folder: Path) -> tuple[float, float]:
    """The seconds that it takes, and the peak memory of the command and its workers, in MB."""
    with tempfile.TemporaryDirectory() as cache:
        command = [sys.executable, "app.py", "publish", str(folder)]
        empty = os.environ | {"CREDIT_CYCLES_CACHE": cache}
        with psutil.Popen(command, env=empty) as process, Watch(process) as memory:
            took = seconds(process.wait)
    if process.returncode:
        sys.exit("The site was not built.")
    return took, memory.peak


def _open(page: Page, address: str) -> None:
    page.goto(address)
    page.wait_for_selector('body[data-state="done"] .main-svg')
    page.wait_for_timeout(2000)


def drag(page: Page) -> list[float]:
    """Along θ, over the stops that every tab has."""
    control = page.locator('.control[data-name="theta"]')
    control.get_by_role("slider").hover()
    page.wait_for_timeout(500)
    page.evaluate(_STOPWATCH)
    track = control.locator(".slider-track").bounding_box()
    assert track
    page.mouse.down()
    for theta in (0.5, 0, 0.5, 1, 1.5, 1, 0.5, 0, 0.5):
        page.mouse.move(track["x"] + theta / 2 * track["width"], track["y"])
        page.wait_for_timeout(400)
    laps: list[float] = page.evaluate("laps")
    page.mouse.up()
    return laps


def _report(name: str, found: float, limit: float, unit: str, more: str = "") -> bool:
    print(f"| {name} | {found:.3g} {unit} | {limit} {unit} | {more} |", flush=True)
    return found <= limit


def main() -> int:
    parser = argparse.ArgumentParser(description="Check the published site's cost and speed.")
    parser.add_argument("--into", type=Path, help="keep the site in this folder")
    parser.add_argument("--built", action="store_true", help="it is there already")
    arguments = parser.parse_args()
    cold_solve = functools.partial(solve, parameters_of({}))
    yardstick = min(seconds(cold_solve) for _ in range(3))
    met = []
    with tempfile.TemporaryDirectory() as scratch:
        folder = (arguments.into or Path(scratch) / "site").absolute()
        took, peak = (0.0, 0.0) if arguments.built else _build(folder)
        print("| Measure | Found | Limit | Ratio |\n|---|---|---|---|")
        if took:
            minutes = f"{took / 60:.0f} min"
            met.append(_report("Building", took / yardstick, SOLVES, "solves", minutes))
            met.append(_report("Its memory", peak / 1000, GIGABYTES, "GB"))
        sizes = [file.stat().st_size for file in folder.rglob("*") if file.is_file()]
        met.append(_report("The site", sum(sizes) / 1e6, MEGABYTES, "MB"))
        met.append(_report("Its files", len(sizes), FILES, "files"))
        with hosting(folder.parent) as host, sync_playwright() as playwright:
            page = launch(playwright).new_page(viewport={"width": 1280, "height": 720})
            sent: list[int] = []
            page.on(
                "response",
                lambda r: (
                    sent.append(int(r.headers.get("content-length", 0)))
                    if r.url.startswith(host)
                    else None
                ),
            )
            for path in (tab.path for tab in TABS):
                _open(page, f"{host}/{folder.name}{path}")
                if path == "/":
                    met.append(_report("A first visit", sum(sent) / 1e6, FIRST_VISIT, "MB"))
                lag = statistics.median(drag(page))
                ratio = f"{lag / 1000 / yardstick:.2f} solves"
                met.append(_report(f"A drag on {path}", lag, MILLISECONDS, "ms", ratio))
    return int(not all(met))


if __name__ == "__main__":
    sys.exit(main())
