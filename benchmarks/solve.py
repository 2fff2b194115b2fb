"""Time a cold solve against one exhaustive round of the paper's grid, and measure its memory.

    python -m benchmarks.solve [--repeats N]

It also times a solve under each lever of policy, against one with none, and a surprise against a
solve. Exits with status 1 if any figure is over its limit. Memory is not measured on Windows.
"""

import argparse
import functools
import itertools
import multiprocessing
import sys
import time
import tracemalloc
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from statistics import median

from benchmarks.exhaustive import exhaustive_round
from engine import Parameters, solve
from engine.experiments.policy import EXAMPLES, STOPS, Policy, policy_name
from engine.experiments.study import Study
from engine.experiments.surprise import Surprise, effects
from engine.model.parameters import PRESET
from engine.solver.kernels.expectation import expect
from engine.solver.kernels.threads import thread_count
from engine.solver.paper.solution import PaperSolution

LIMITS = {  # by grid: rounds, and megabytes
    "paper": (0.5, 600),
    "fine": (0.9, 800),
}
POLICY_LIMIT = 1.5
SURPRISE_LIMITS = {"time": 1.0, "memory": 0.5}


def seconds(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def medians(pairs: Iterable[Sequence[float]]) -> list[float]:
    """The median of the first times in `pairs`, and that of the second."""
    return [median(times) for times in zip(*pairs, strict=True)]


def timings(parameters: Parameters, repeats: int) -> list[tuple[float, float]]:
    """Pairs of (solve, round), taken in turn so that other load weighs on both alike."""
    # At exactly θ = 0 the lags would be dropped, and the yardstick must cover every state.
    full = solve(parameters.replace(grid="paper", theta=parameters.theta or 1e-12))
    assert isinstance(full, PaperSolution)
    expected = expect(full.model.firm, full.solved_value)
    bellman_round = functools.partial(exhaustive_round, full.model, expected, full.solved_price)
    bellman_round()  # compiles it
    cold_solve = functools.partial(solve, parameters)
    return [(seconds(cold_solve), seconds(bellman_round)) for _ in range(repeats)]


def cost_of(policy: Policy, repeats: int) -> float:
    """The median time of a solve under `policy`, over that of one without. They take turns."""
    solves = [functools.partial(solve, Parameters(**levers)) for levers in ({}, policy)]
    without, under = medians([*map(seconds, solves)] for _ in range(repeats))
    return under / without


def allocated(work: Callable[[], object]) -> int:
    """The most bytes of arrays that `work` adds to those that exist already."""
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def cost_of_a_surprise(repeats: int) -> dict[str, float]:
    """The time and the memory of a three-year surprise at all three moments, over a solve's."""
    cold_solve = functools.partial(solve, Parameters())
    solution = cold_solve()

    def surprise() -> None:
        effects(Study({}, lambda *_: solution), Surprise("r:0.05", years=3))

    pairs = ((seconds(cold_solve), seconds(surprise)) for _ in range(repeats))
    solving, following = medians(pairs)
    return {"time": following / solving, "memory": allocated(surprise) / allocated(cold_solve)}


def _solve_and_read_peak(parameters: Parameters) -> float:
    solve(parameters)
    if sys.platform == "win32":
        return float("nan")
    if sys.platform == "linux":  # where ru_maxrss would include the parent's peak
        status = Path("/proc/self/status").read_text()
        return int(status.split("VmHWM:")[1].split()[0]) * 1024 / 1e6
    import resource

    unit = 1 if sys.platform == "darwin" else 1024
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * unit / 1e6


def peak_megabytes(parameters: Parameters) -> float:
    """The peak resident memory of a fresh process that imports the engine and solves once."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as process:
        return process.submit(_solve_and_read_peak, parameters).result()


def main() -> int:
    parser = argparse.ArgumentParser(description="Check the solver's speed and memory.")
    parser.add_argument("--repeats", type=int, default=9, help="timed pairs for each preset")
    repeats = parser.parse_args().repeats
    if repeats < 1:
        parser.error("--repeats must be at least 1")

    print(f"Threads: {thread_count()}. Times are the median of {repeats}.\n")
    print("| Grid | Preset | Iterations | Solve, s | Round, s | Ratio | Peak MB |")
    print("|---" * 7 + "|")
    over = []
    for grid, preset in itertools.product(LIMITS, PRESET.options):
        solution = solve(Parameters.preset(preset).replace(grid=grid))
        solve_time, round_time = medians(timings(solution.parameters, repeats))
        ratio, memory = solve_time / round_time, peak_megabytes(solution.parameters)
        print(
            f"| {grid} | `{preset}` | {solution.diagnostics.sweeps} "
            f"| {solve_time:.3f} | {round_time:.3f} | {ratio:.2f} | {memory:.0f} |"
        )
        most_rounds, most_megabytes = LIMITS[grid]
        if ratio > most_rounds or memory > most_megabytes:
            over.append(f"{preset} ({grid})")
    print("\n| Policy | Its solve, over one with no policy |\n|---|---|")
    for policy in (*({n: x} for n, x in EXAMPLES.items()), {"lean": STOPS["lean"][-1]}):
        ratio = cost_of(policy, repeats)
        print(f"| {policy_name(policy)} | {ratio:.2f} |", flush=True)
        over += [policy_name(policy)] * (ratio > POLICY_LIMIT)
    print("\n| A surprise's | Over a solve's | Limit |\n|---|---|---|")
    for name, ratio in cost_of_a_surprise(repeats).items():
        print(f"| {name} | {ratio:.2f} | {SURPRISE_LIMITS[name]} |")
        over += [f"a surprise's {name}"] * (ratio > SURPRISE_LIMITS[name])
    verdict = f"Exceeded by {', '.join(over)}." if over else "All met."
    print(f"\nLimits, as ratio and MB: {LIMITS}; for a policy, {POLICY_LIMIT}. {verdict}")
    return int(bool(over))


if __name__ == "__main__":
    sys.exit(main())
