"""What each page costs once its economies are solved, in cold solves.

    python -m benchmarks.pages

It is timed just after a move of θ, which is when a user waits. At the estimate itself, the main
pages also draw a band from two more economies.

Exits with status 1 if a page that is not marked as slow costs more than one.
"""

import dataclasses
import functools
import sys

from benchmarks.solve import seconds
from components.drawing.render import render
from components.page import Page
from engine import Parameters, Solution, solve
from engine.companions.learning.rounding import bands
from engine.experiments.study import Study, parameters_of
from engine.solver.diagnostics import OnRound
from pages.server.site import PAGES
from pages.server.views import compose

REPEATS = 3
MOVED = {"theta": 1.0}

_solved = functools.cache(solve)


def _just_solved(parameters: Parameters, on_round: OnRound) -> Solution:
    """The solution as the solver leaves it, without what earlier pages have worked out from it."""
    solution = _solved(parameters)
    economy = dataclasses.replace(solution.economy).knowing(solution.economy.ergodic)
    return dataclasses.replace(solution, economy=economy)


def _show(page: Page) -> None:
    bands.cache_clear()  # a new setting would not find them
    for block in compose(page, Study(MOVED, _just_solved)).blocks:
        render(block)


def main() -> int:
    print("| Page | Seconds | In solves |\n|---|---|---|")
    worst = 0.0
    for page in (page for page in PAGES.values() if not page.slow):
        works = (
            functools.partial(_show, page),
            functools.partial(solve, parameters_of(MOVED)),
        )
        works[0]()  # solves, compiles and imports
        laps = [[seconds(work) for work in works] for _ in range(REPEATS)]
        cost, cold = map(min, zip(*laps, strict=True))
        print(f"| `{page.path}` | {cost:.3f} | {cost / cold:.2f} |", flush=True)
        worst = max(worst, cost / cold)
    return int(worst > 1)


if __name__ == "__main__":
    sys.exit(main())
