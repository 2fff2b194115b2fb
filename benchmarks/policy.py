"""Time a cold solve under each lever of policy, against one with no policy.

    python -m benchmarks.policy [--repeats N]

Exits with status 1 if any is over the limit.
"""

import argparse
import functools
import sys

from benchmarks.solve import seconds
from engine import Parameters, solve
from engine.experiments.policy import EXAMPLES, STOPS, policy_name

LIMIT = 1.5
GRIDS = (("paper", 5), ("fine", 5), ("fine", 9))


def ratio(without: Parameters, under: Parameters, repeats: int) -> float:
    """Of the least times. The two are solved in turn, so that other load weighs on both alike."""
    solves = [functools.partial(solve, economy) for economy in (without, under)]
    base, ours = map(min, zip(*([*map(seconds, solves)] for _ in range(repeats)), strict=True))
    return ours / base


def main() -> int:
    parser = argparse.ArgumentParser(description="Check what a policy adds to a solve.")
    parser.add_argument("--repeats", type=int, default=5, help="timed pairs for each policy")
    repeats = max(parser.parse_args().repeats, 1)
    policies = [{name: value} for name, value in EXAMPLES.items()]
    policies += [{"leverage_cap": STOPS["leverage_cap"][-1]}, {"lean": STOPS["lean"][-1]}]
    print(f"| Grid | n_a | {' | '.join(map(policy_name, policies))} |")
    print("|---" * (2 + len(policies)) + "|")
    worst = 0.0
    for grid, n_a in GRIDS:
        without = Parameters(grid=grid, n_a=n_a)
        ratios = [ratio(without, without.replace(**policy), repeats) for policy in policies]
        print(f"| {grid} | {n_a} | {' | '.join(f'{one:.2f}' for one in ratios)} |", flush=True)
        worst = max(worst, *ratios)
    print(f"\nThe limit is {LIMIT}.")
    return int(worst > LIMIT)


if __name__ == "__main__":
    sys.exit(main())
