"""Solve seeded settings across the sliders' ranges, and count how each ends.

    python -m benchmarks.survey [--grid G] [--macro-nodes N] [--settings N] [--seed S]

Exits with status 1 if 2% or more of any sample stays approximate, if 10% or more of one is limited
by the grid or refused, or if 2% of firms sit on the largest capital or debt at any setting of the
first.
"""

import argparse
import collections
import sys
import time
from collections.abc import Iterator, Sequence

import numpy as np

from engine import InvalidInput, Parameters, solve
from engine.base.settings import Number
from engine.model.parameters import (
    BELIEFS,
    FIRM_BELIEFS,
    GRID,
    GRID_SIZES,
    LENDER_BELIEFS,
    LEVERS,
    PRESET,
    RULE_SETTINGS,
    STRENGTHS,
)
from engine.solver.diagnostics import HARMLESS_MASS

APPROXIMATE_LIMIT = TOP_LIMIT = 0.02
LIMITED_LIMIT = 0.1

_OF_BELIEF = ("theta", *BELIEFS, *RULE_SETTINGS, *STRENGTHS)

_OTHERS = [n for n in Parameters.declared() if n not in (*_OF_BELIEF, "grid", *GRID_SIZES)]

SAMPLES = {
    "The unfolded sliders": ("gamma", "eta_k", "phi", "eta_f", "eta_d"),
    "Every parameter": [name for name in _OTHERS if name not in LEVERS],
    "Those and the levers": _OTHERS,  # a sample of its own, since a policy makes defaults rarer
}


def draws(names: Sequence[str], count: int, seed: int) -> Iterator[Parameters]:
    """Each slider lands on any of its stops. In turn, one θ is drawn, or two, or all four."""
    random = np.random.default_rng(seed)

    def stop(name: str) -> float:
        setting = Parameters.declared()[name]
        assert isinstance(setting, Number)
        return setting.stops[random.integers(len(setting.stops))]

    sharing = ([BELIEFS], [FIRM_BELIEFS, LENDER_BELIEFS], [(belief,) for belief in BELIEFS])
    for index in range(count):
        changes = {name: stop(name) for name in names}
        for beliefs in sharing[index % 3]:
            changes |= dict.fromkeys(beliefs, stop("theta"))
        yield Parameters.preset(list(PRESET.options)[index % 4]).replace(**changes)


def main() -> int:
    parser = argparse.ArgumentParser(description="Count how solves end.")
    parser.add_argument("--settings", type=int, default=60, help="in each sample")
    parser.add_argument("--grid", choices=GRID.options, default="fine")
    parser.add_argument("--macro-nodes", type=int, help="default: automatic")
    parser.add_argument("--seed", type=int, default=0)
    arguments = parser.parse_args()
    grid = {"grid": arguments.grid, "n_a": arguments.macro_nodes}
    solve(Parameters(**grid))  # compiles
    print(
        "| Sample | Converged | Harmless cycle | Not converged | By the authors' test "
        "| Limited by the grid | Refused | Most firms at the top | Median, s | Most, s |"
    )
    print("|---" * 10 + "|")
    worst, limited, crowded = 0.0, 0.0, []
    for sample, names in SAMPLES.items():
        ends, times, at_top = collections.Counter[str](), [], 0.0
        for parameters in draws(names, arguments.settings, arguments.seed):
            start = time.perf_counter()
            try:
                found = solve(parameters.replace(**grid)).diagnostics
            except InvalidInput:
                ends["refused"] += 1
                continue
            times.append(time.perf_counter() - start)
            ends[found.status] += 1
            at_top = max(at_top, found.top_capital_mass, found.top_debt_mass)
            ends["limited"] += any(caveat.kind.mark == "grid_limited" for caveat in found.caveats)
            ends["fails"] += found.mispriced_mass >= HARMLESS_MASS or not found.converged
        shares = [
            ends[end] / arguments.settings
            for end in ("exact", "harmless cycle", "approximate", "fails", "limited", "refused")
        ]
        cells = [
            *(f"{s:.1%}" for s in (*shares, at_top)),
            f"{np.median(times):.2f}",
            f"{max(times):.2f}",
        ]
        print(f"| {sample} | {' | '.join(cells)} |", flush=True)
        worst, limited = max(worst, shares[2]), max(limited, sum(shares[-2:]))
        crowded.append(at_top >= TOP_LIMIT)
    return int(worst >= APPROXIMATE_LIMIT or limited >= LIMITED_LIMIT or crowded[0])


if __name__ == "__main__":
    sys.exit(main())
