"""Time a cold solve against one exhaustive Bellman sweep, and measure its peak memory.

    python -m benchmarks.solve [--repeats N]

Exits with status 1 if any preset is over a limit. Memory is not measured on Windows.
"""

import argparse
import functools
import multiprocessing
import statistics
import sys
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

from engine import Parameters, solve
from engine.kernels.exhaustive import exhaustive_sweep
from engine.kernels.expectation import expect
from engine.kernels.runtime import thread_count
from engine.parameters import PRESET

RATIO_LIMIT, RATIONAL_LIMIT = 0.5, 0.05
MEMORY_LIMIT_MB = 500


def seconds(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def timings(parameters: Parameters, repeats: int) -> list[tuple[float, float]]:
    """Pairs of (solve, sweep), taken in turn so that other load weighs on both alike."""
    # At exactly θ = 0 the lags would be dropped, and the yardstick must cover every state.
    full = solve(parameters.replace(theta=parameters.theta or 1e-12))
    expected = expect(full.model.firm, full.solved_value)
    sweep = functools.partial(exhaustive_sweep, full.model, expected, full.solved_price)
    sweep()  # compiles it
    cold_solve = functools.partial(solve, parameters)
    return [(seconds(cold_solve), seconds(sweep)) for _ in range(repeats)]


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

    print(f"Threads: {thread_count()}. Times are the least of {repeats}.\n")
    print("| Preset | States solved | Sweeps | Solve, s | Sweep, s | Ratio | Median | Peak MB |")
    print("|---" * 8 + "|")
    over = []
    for preset in PRESET.options:
        solution = solve(Parameters.preset(preset))
        pairs = timings(solution.parameters, repeats)
        solve_time, sweep_time = map(min, zip(*pairs, strict=True))
        ratio, median = solve_time / sweep_time, statistics.median(a / b for a, b in pairs)
        memory = peak_megabytes(solution.parameters)
        print(
            f"| `{preset}` | {solution.solved_value.size:,} | {solution.diagnostics.sweeps} "
            f"| {solve_time:.3f} | {sweep_time:.3f} | {ratio:.2f} | {median:.2f} | {memory:.0f} |"
        )
        if (
            ratio > (RATIO_LIMIT if solution.parameters.theta else RATIONAL_LIMIT)
            or memory > MEMORY_LIMIT_MB
        ):
            over.append(preset)
    verdict = f"Exceeded by {', '.join(over)}." if over else "All met."
    limits = f"{RATIO_LIMIT} ({RATIONAL_LIMIT} if rational), and {MEMORY_LIMIT_MB} MB"
    print(f"\nLimits: a ratio of {limits}. {verdict}")
    return int(bool(over))


if __name__ == "__main__":
    sys.exit(main())
