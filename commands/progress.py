"""Progress: one line on a terminal, and little or nothing anywhere else."""

import contextlib
import shutil
import threading
from collections.abc import Iterator
from typing import TextIO

from engine.experiments.study import Report
from engine.solver.kernels.compiling import compilation_progress

_REFRESH_SECONDS = 0.1


@contextlib.contextmanager
def progress_line(stream: TextIO) -> Iterator[Report]:
    """A `Report` that is shown on `stream`, and wiped at the end.

    A thread draws it, since the compiler reports nothing while it works.
    """
    if not stream.isatty():
        yield lambda task, share: None
        return
    latest, finished = "", threading.Event()

    def report(task: str, share: float) -> None:
        nonlocal latest
        latest = f"{share:4.0%} {task}"

    def draw() -> None:
        shown = ""
        while not finished.wait(_REFRESH_SECONDS):
            share = compilation_progress()
            text = latest if share is None else f"{share:4.0%} Compiling, on the first run only"
            text = text[: shutil.get_terminal_size().columns - 1]
            if text and text != shown:
                print(f"\r{text.ljust(len(shown))}", end="", file=stream, flush=True)
                shown = text
        if shown:
            print(f"\r{' ' * len(shown)}\r", end="", file=stream, flush=True)

    drawer = threading.Thread(target=draw, daemon=True)
    drawer.start()
    try:
        yield report
    finally:
        finished.set()
        drawer.join()


@contextlib.contextmanager
def progress_or_log(stream: TextIO) -> Iterator[Report]:
    """As `progress_line`, but a log gets a line at each tenth. It is for long work."""
    logged = 0

    def log(task: str, share: float) -> None:
        nonlocal logged
        if (tenths := int(10 * share)) > logged:
            logged = tenths
            print(f"{share:4.0%} {task}", file=stream, flush=True)

    with progress_line(stream) as report:
        yield report if stream.isatty() else log
