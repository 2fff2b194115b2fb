"""Progress: one line on a terminal, and little or nothing anywhere else."""

import contextlib
from collections.abc import Iterator
from typing import TextIO

from numba.core import event
from tqdm import tqdm

from engine.experiments.study import Report
from engine.solver.kernels.compiling import compilation_progress


class _Compiling(event.Listener):
    """Reports each compilation, since a solver reports nothing while it waits for one."""

    def __init__(self, report: Report) -> None:
        self._report = report

    def on_start(self, started: event.Event) -> None:
        self._report("Compiling, on the first run only", compilation_progress() or 0)

    def on_end(self, ended: event.Event) -> None:
        pass


@contextlib.contextmanager
def progress_line(stream: TextIO) -> Iterator[Report]:
    """A `Report` that is shown on `stream` if that is a terminal, and wiped at the end."""
    layout = "{percentage:3.0f}% |{bar:20}| {desc}"
    with tqdm(total=1, file=stream, disable=None, leave=False, bar_format=layout) as line:

        def report(task: str, share: float) -> None:
            line.n = min(share, 1)
            line.set_description_str(task)

        with event.install_listener("numba:compile", _Compiling(report)):
            yield report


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
