import contextlib
import itertools
import time
from types import SimpleNamespace

import pytest

from cache.disk import DiskStore
from cache.executor import Executor
from cache.processes import Threads
from pages.server.live import Views


@pytest.fixture
def workers():
    return 2


@pytest.fixture
def executor(workers):
    with contextlib.closing(Executor(Threads(workers))) as made:
        yield made


@pytest.fixture
def views(tmp_path, monkeypatch, executor):
    monkeypatch.setenv("CREDIT_CYCLES_CACHE", str(tmp_path))
    return Views(DiskStore(tmp_path), executor)


@pytest.fixture
def clock(monkeypatch):
    """Time all but stands still, unless a test moves it."""
    ticks = itertools.count()
    clock = SimpleNamespace(now=time.monotonic(), monotonic=lambda: clock.now + 1e-7 * next(ticks))
    for module in ("cache.executor", "pages.server.line", "pages.server.neighbours"):
        monkeypatch.setattr(f"{module}.time", clock)
    return clock
