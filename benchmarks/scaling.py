"""Time and memory per state, at about ten times the default number of states.

    python -m benchmarks.scaling

Memory is the peak of a fresh process, less that of one that solves a tiny model. Exits with status
1 if either is over twice the default's.
"""

import functools
import sys

from benchmarks.solve import peak_megabytes, seconds
from engine import Parameters, solve

LIMIT = 2.0

GRIDS: tuple[dict[str, int], ...] = ({}, {"n_k": 95, "n_b": 95}, {"n_z": 9, "n_a": 9})


def main() -> int:
    floor = peak_megabytes(Parameters(n_z=2, n_a=3, n_k=3, n_b=3))
    cases = [Parameters().replace(**sizes) for sizes in GRIDS]
    sweeps = [solve(case).diagnostics.sweeps for case in cases]
    laps = [[seconds(functools.partial(solve, case)) for case in cases] for _ in range(3)]
    costs = [
        (min(times), peak_megabytes(case) - floor)
        for case, times in zip(cases, zip(*laps, strict=True), strict=True)
    ]
    print("| Grids | States | Sweeps | Seconds | MB | Time per state | Memory per state |")
    print("|---" * 7 + "|")
    worst = 0.0
    for sizes, case, count, cost in zip(GRIDS, cases, sweeps, costs, strict=True):
        growth = case.n_states / cases[0].n_states
        time, memory = (
            ours / default / growth for ours, default in zip(cost, costs[0], strict=True)
        )
        name = ", ".join(f"`{name}={size}`" for name, size in sizes.items()) or "Default"
        print(
            f"| {name} | {case.n_states:,} | {count} | {cost[0]:.2f} | {cost[1]:.0f} "
            f"| {time:.2f} | {memory:.2f} |"
        )
        worst = max(worst, time, memory)
    return int(worst > LIMIT)


if __name__ == "__main__":
    sys.exit(main())
