"""Time the whole general-equilibrium page, from nothing, against one plain solve.

    python -m benchmarks.market_wages [--repeats N]

Exits with status 1 if either diagnostic preset is over the limit.
"""

import argparse
import functools
import statistics
import sys

from benchmarks.solve import seconds
from engine import Parameters, solve
from engine.experiments.study import Study
from pages.market_wages import PAGE
from pages.server.views import compose

LIMIT = 15
CASES = [
    (preset, benchmark) for preset in ("nber2021", "aer2026") for benchmark in ("same", "estimated")
]


def page(preset: str, benchmark: str) -> None:
    compose(PAGE, Study({"preset": preset, "benchmark": benchmark}))


def main() -> int:
    parser = argparse.ArgumentParser(description="Check the cost of general equilibrium.")
    parser.add_argument("--repeats", type=int, default=5, help="timed pairs for each case")
    repeats = parser.parse_args().repeats
    if repeats < 1:
        parser.error("--repeats must be at least 1")

    page(*CASES[0])  # compiles the kernels
    print("| Preset | Benchmark | Page, s | Plain solve, s | Ratio | Median ratio |")
    print("|---" * 6 + "|")
    worst = 0.0
    for preset, benchmark in CASES:
        whole = functools.partial(page, preset, benchmark)
        plain = functools.partial(solve, Parameters.preset(preset))
        pairs = [(seconds(whole), seconds(plain)) for _ in range(repeats)]
        page_time, solve_time = map(min, zip(*pairs, strict=True))
        ratio, median = page_time / solve_time, statistics.median(a / b for a, b in pairs)
        print(
            f"| `{preset}` | `{benchmark}` | {page_time:.2f} | {solve_time:.2f} "
            f"| {ratio:.1f} | {median:.1f} |"
        )
        worst = max(worst, ratio)
    print(f"\nLimit: {LIMIT} plain solves. {'Exceeded.' if worst > LIMIT else 'Met.'}")
    return int(worst > LIMIT)


if __name__ == "__main__":
    sys.exit(main())
