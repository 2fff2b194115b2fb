"""What the page on every year since 1973 costs, in cold solves.

    python -m benchmarks.history

It is timed from nothing, so it includes the solves of the economy and of its rational benchmark.

Exits with status 1 if it costs five solves or more.
"""

import functools
import sys

from benchmarks.solve import seconds
from components.drawing.render import render
from engine import solve
from engine.experiments.study import Study, parameters_of
from pages.history import PAGE
from pages.server.views import compose

REPEATS = 3
MOST_SOLVES = 5
CASES: dict[str, dict[str, object]] = {
    "The dashboard's defaults": {},
    "θ = 0.5": {"theta": 0.5},
    "Five macro nodes": {"n_a": 5},
    "The paper's grid": {"grid": "paper"},
}


def _show(values: dict[str, object]) -> None:
    for block in compose(PAGE, Study(values)).blocks:
        render(block)


def main() -> int:
    print("| Settings | Seconds | One solve | In solves |\n|---|---|---|---|")
    worst = 0.0
    for name, settings in CASES.items():
        values = settings
        works = (functools.partial(_show, values), functools.partial(solve, parameters_of(values)))
        works[0]()  # compiles and imports
        laps = [[seconds(work) for work in works] for _ in range(REPEATS)]
        cost, cold = map(min, zip(*laps, strict=True))
        print(f"| {name} | {cost:.2f} | {cold:.2f} | {cost / cold:.1f} |", flush=True)
        worst = max(worst, cost / cold)
    return int(worst >= MOST_SOLVES)


if __name__ == "__main__":
    sys.exit(main())
