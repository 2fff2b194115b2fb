import os
import sys

import pytest

from engine.solver.kernels.threads import run_in_threads
from pages.server.priority import Background


def circumstances():
    """The priority of this thread, and the slices into which it cuts a large kernel."""
    slices = []
    run_in_threads(lambda start, stop: slices.append(start), 100, 10**9)
    return os.nice(0), len(slices)


@pytest.mark.skipif(sys.platform != "linux", reason="Threads share one priority.")
@pytest.mark.parametrize(("cores", "jobs", "lowered"), [(2, 1, 0), (2, 2, 1), (4, 3, 0), (1, 1, 0)])
def test_solves_step_back_only_when_they_would_fill_every_core(monkeypatch, cores, jobs, lowered):
    monkeypatch.setenv("CREDIT_CYCLES_THREADS", str(cores))
    usual, background = os.nice(0), Background(1, lambda: jobs)
    expected = (min(usual + 5, 19), 1) if lowered else (usual, cores)
    assert background.run(circumstances) == expected
    assert os.nice(0) == usual
    with pytest.raises(ZeroDivisionError):
        background.run(lambda: 1 / 0)
    background.close()
