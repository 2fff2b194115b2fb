"""What every test shares: a private cache folder, repeatable examples, and solved models."""

import dataclasses
import functools
import os
import pickle
import sys
from fnmatch import fnmatch
from pathlib import Path

import cachetools
import pytest
from hypothesis import settings

from cache import solutions
from cache.disk import DiskStore
from engine import solve
from engine.experiments import extrapolation, robustness
from engine.experiments.memory import Memory
from engine.solver.kernels.threads import thread_count

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=30)
settings.load_profile("seeded")

# For the workers and servers that start from here: idle BLAS threads spin, and the cores are full.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
# A virtual machine is slow to hand out huge pages, and few arrays here last long enough to gain.
os.environ.setdefault("NUMPY_MADVISE_HUGEPAGE", "0")
# Tasks run in threads, where a test's stand-ins reach them. Tests of real workers unset this.
os.environ["CREDIT_CYCLES_WORKERS"] = "0"


def pytest_xdist_auto_num_workers():
    """One more than the cores, because tests of servers and browsers spend much time waiting."""
    return thread_count() + 1


SLOW = (
    "browser/*",
    "cache/test_processes.py",
    "cache/test_results.py",
    "cache/test_solutions.py",
    "cache/test_trouble.py",
    "commands/*",
    "components/formats/test_versions.py",
    "components/test_downloads.py",
    "components/test_latex.py",
    "engine/analysis/test_cycle.py",
    "engine/analysis/test_filtering.py",
    "engine/analysis/test_firms.py",
    "engine/companions/test_extrapolation.py",
    "engine/companions/test_managers.py",
    "engine/companions/test_sharing.py",
    "engine/estimation/test_command.py",
    "engine/estimation/test_estimator.py",
    "engine/experiments/test_catalogue.py",
    "engine/experiments/test_market_wages.py",
    "engine/experiments/test_rivals.py",
    "engine/experiments/test_simulated_pairs.py",
    "engine/solver/test_ends.py",
    "engine/solver/test_fine.py",
    "engine/solver/test_machine_code.py",
    "engine/solver/test_restarts.py",
    "engine/solver/test_solver.py",
    "engine/test_interface.py",
    "pages/server/*",
    "pages/test_commands.py",
    "pages/test_estimation.py",
    "pages/test_history.py",
    "pages/test_policy.py",
    "pages/test_reasons.py",
    "pages/test_replication.py",
    "pages/test_sentences.py",
    "pages/test_story_and_check.py",
    "pages/test_teaching.py",
    "pages/test_true_*",
    "test_figures.py",
)
"""The files that start processes or solve many economies. `-m quick` runs all the others."""


def _is_slow(file):
    path = file.relative_to(Path(__file__).parent).as_posix()
    return any(fnmatch(path, pattern) for pattern in SLOW)


def pytest_ignore_collect(collection_path, config):
    """The quick tests do without the libraries that only the slow ones import."""
    return (config.option.markexpr == "quick" and _is_slow(collection_path)) or None


def pytest_itemcollected(item):
    if not _is_slow(item.path):
        item.add_marker(pytest.mark.quick)


@pytest.hookimpl(trylast=True)
def pytest_collection_modifyitems(items):
    """Two workers begin with half of the browser tests each, so that the run ends on short tests.

    Each worker is dealt one stretch of the list, and an idle one takes from the end of another's.
    """
    workers = int(os.environ.get("PYTEST_XDIST_WORKER_COUNT", 1))
    browser = [item for item in items if item.path.parent.name == "browser"]
    others = [item for item in items if item.path.parent.name != "browser"]
    half = len(browser) // 2
    between = max(len(items) // workers - half, 0)
    if workers > 1:
        items[:] = browser[:half] + others[:between] + browser[half:] + others[between:]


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
    with pytest.MonkeyPatch.context() as patch:  # with room for all the economies of a page
        roomy = dataclasses.replace(solutions.SOLUTIONS, memory=2**31)
        patch.setattr(solutions, "SOLUTIONS", roomy)
        stored = solutions.SolutionCache(DiskStore(cache_folder))
    on_fine = functools.lru_cache(maxsize=12)(lambda p: stored(p, lambda *_: None))
    on_others = functools.lru_cache(maxsize=150)(solve)

    def solution(parameters):
        return (on_fine if parameters.grid == "fine" else on_others)(parameters)

    return solution


@pytest.fixture(scope="session")
def assigned_site(tmp_path_factory):
    """The folder of a small site with a problem set, two levels below the root of its host."""
    from tests.publishing import assign  # late: most tests do without Dash

    folder = tmp_path_factory.mktemp("host") / "econ 101" / "cycles"
    assert assign(folder) == 0
    return folder


@pytest.fixture(autouse=True)
def measurements_forgotten(monkeypatch):
    """Pages remember what they have measured, and some tests give them a stand-in solver."""
    if page := sys.modules.get("components.page"):
        monkeypatch.setattr(page, "MEASURED", Memory())
    if excerpt := sys.modules.get("components.teaching.excerpt"):
        monkeypatch.setattr(excerpt, "DRAWN", Memory())


_EXTRAPOLATION = {
    "solve_global": cachetools.cached({}, key=pickle.dumps)(extrapolation.solve_global),
    "global_prices": functools.cache(extrapolation.global_prices),
}


@pytest.fixture
def extrapolation_remembered(monkeypatch):
    """That companion's report and page take ten solutions each. This finds each of them once."""
    for name, remembering in _EXTRAPOLATION.items():
        monkeypatch.setattr(extrapolation, name, remembering)


@pytest.fixture(scope="module")
def few_nodes_for_robustness():
    """Its row for the fine grid has three macro nodes. Nine take longer than all the other rows."""

    def choices(study):
        found = usual(study)
        return found | {"fine": found["fine"] | {"n_a": 3}} if "fine" in found else found

    usual = robustness.choices
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(robustness, "choices", choices)
        yield
