"""Time a cold solve against one exhaustive round of the paper's grid, and measure its memory.

    python -m benchmarks.solve [--repeats N]

Exits with status 1 if any preset is over a limit. Memory is not measured on Windows.
"""

import argparse
import functools
import itertools
import multiprocessing
import statistics
import sys
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

from benchmarks.exhaustive import exhaustive_round
from engine import Parameters, solve
from engine.model.parameters import PRESET
from engine.solver.kernels.expectation import expect
from engine.solver.kernels.threads import thread_count
from engine.solver.paper.solution import PaperSolution

LIMITS = {  # by grid and macro nodes: rounds, and megabytes
    ("paper", 5): (0.5, 600),
    ("fine", 5): (1.0, 600),
    ("fine", 9): (2.0, 800),
}


def seconds(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def timings(parameters: Parameters, repeats: int) -> list[tuple[float, float]]:
    """Pairs of (solve, round), taken in turn so that other load weighs on both alike."""
    # At exactly θ = 0 the lags would be dropped, and the yardstick must cover every state.
    full = solve(parameters.replace(grid="paper", n_a=5, theta=parameters.theta or 1e-12))
    assert isinstance(full, PaperSolution)
    expected = expect(full.model.firm, full.solved_value)
    bellman_round = functools.partial(exhaustive_round, full.model, expected, full.solved_price)
    bellman_round()  # compiles it
    cold_solve = functools.partial(solve, parameters)
    return [(seconds(cold_solve), seconds(bellman_round)) for _ in range(repeats)]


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
    parser.add_argument("--repeats", type=int, default=5, help="timed pairs for each preset")
    repeats = parser.parse_args().repeats
    if repeats < 1:
        parser.error("--repeats must be at least 1")

    print(f"Threads: {thread_count()}. Times are the least of {repeats}.\n")
    print("| Grid | n_a | Preset | Iterations | Solve, s | Round, s | Ratio | Median | Peak MB |")
    print("|---" * 9 + "|")
    over = []
    for (grid, n_a), preset in itertools.product(LIMITS, PRESET.options):
        solution = solve(Parameters.preset(preset).replace(grid=grid, n_a=n_a))
        pairs = timings(solution.parameters, repeats)
        solve_time, round_time = map(min, zip(*pairs, strict=True))
        ratio, median = solve_time / round_time, statistics.median(a / b for a, b in pairs)
        memory = peak_megabytes(solution.parameters)
        print(
            f"| {grid} | {n_a} | `{preset}` | {solution.diagnostics.sweeps} "
            f"| {solve_time:.3f} | {round_time:.3f} | {ratio:.2f} | {median:.2f} | {memory:.0f} |"
        )
        most_rounds, most_megabytes = LIMITS[grid, n_a]
        if ratio > most_rounds or memory > most_megabytes:
            over.append(f"{preset} ({grid}, {n_a})")
    verdict = f"Exceeded by {', '.join(over)}." if over else "All met."
    print(f"\nLimits, as ratio and MB: {LIMITS}. {verdict}")
    return int(bool(over))


if __name__ == "__main__":
    sys.exit(main())
