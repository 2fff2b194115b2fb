"""What every test shares: a private cache folder, repeatable examples, and solved models."""

import functools
import os

import pytest
from hypothesis import settings

from cache.disk import DiskStore
from cache.solutions import SolutionCache
from engine import solve
from engine.solver.kernels.runtime import thread_count

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=30)
settings.load_profile("seeded")

# For the workers and servers that start from here: idle BLAS threads spin, and the cores are full.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")


def pytest_xdist_auto_num_workers():
    """One more than the cores, because tests of servers and browsers spend much time waiting."""
    return thread_count() + 1


@pytest.fixture(scope="session", autouse=True)
def cache_folder(tmp_path_factory):
    """One for all the workers of this run."""
    base = tmp_path_factory.getbasetemp()
    folder = (base.parent if "PYTEST_XDIST_WORKER" in os.environ else base) / "cache"
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("CREDIT_CYCLES_CACHE", str(folder))
        yield folder


@pytest.fixture(scope="session")
def solved(cache_folder):
    """`solved(parameters)` is `solve`, remembered. Fine solutions are shared with the servers."""
    stored = SolutionCache(DiskStore(cache_folder))

    @functools.lru_cache(maxsize=24)
    def solution(parameters):
        return (
            stored(parameters, lambda *_: None) if parameters.grid == "fine" else solve(parameters)
        )

    return solution
