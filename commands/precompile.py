"""Compile the kernels and load the dashboard once, so that its first page draws at once.

`run.py` runs this during set-up. Each job has a process, since Numba compiles on one core.
"""

import importlib
import multiprocessing
import sys
from concurrent.futures import ProcessPoolExecutor, as_completed
from typing import Any

from engine import run

_SMALL: dict[str, Any] = {"grid": "paper", "n_a": 3, "n_z": 3, "n_k": 8, "n_b": 8, "theta": 0}


def _fine_grid() -> str:
    for experiment in ("nonlinearity", "values", "thirds"):
        run(experiment, n_a=3, theta=0)
    return "the fine grid"


def _papers_grid() -> str:
    run("fragility", **_SMALL)
    run("crisis", **_SMALL)
    return "the paper's grid"


def _dashboard() -> str:
    importlib.import_module("pages.server.dashboard")
    return "the dashboard"


def _simulations() -> str:
    for experiment in ("cycle", "moments"):
        run(experiment, **_SMALL)
    run("managers")
    return "the simulations"


def main() -> None:
    jobs = (_fine_grid, _papers_grid, _dashboard, _simulations)
    print("Compiling the engine. This takes under a minute on two cores, once.", file=sys.stderr)
    with ProcessPoolExecutor(2, multiprocessing.get_context("spawn")) as pool:
        for done, job in enumerate(as_completed([pool.submit(job) for job in jobs]), 1):
            print(f"  {done} of {len(jobs)}: {job.result()}", file=sys.stderr)


if __name__ == "__main__":
    main()
