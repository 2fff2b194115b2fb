import os
import sys

import pytest

from cache.disk import DiskStore
from components.drawing.blocks import Prose
from components.page import Page
from engine.solver.kernels.threads import run_in_threads
from pages.server.priority import at_lower_priority
from pages.server.views import Asker, Views
from tests.cache.support import HUNG


@pytest.mark.skipif(sys.platform != "linux", reason="Threads share one priority.")
@pytest.mark.parametrize(
    ("cores", "jobs", "slices", "niceness"),
    [(2, 1, 2, 5), (2, 2, 1, 10), (4, 3, 4, 5), (1, 1, 1, 5)],
)
def test_jobs_give_way_to_requests_and_keep_to_a_core_each_when_all_are_needed(
    monkeypatch, tmp_path, cores, jobs, slices, niceness
):
    def blocks(study):
        started = []
        run_in_threads(lambda start, stop: started.append(start), 100, 10**9)
        seen.extend([os.nice(0), os.sched_getscheduler(0), len(started)])
        yield Prose(id="p", paragraphs=[])

    monkeypatch.setenv("CREDIT_CYCLES_THREADS", str(cores))
    seen, usual, views = [], os.nice(0), Views(DiskStore(tmp_path))
    monkeypatch.setattr(views._slow, "running", lambda: jobs - 1)
    views.ask(Asker("a", 1), Page(path="/p", name="", summary="", blocks=blocks), [{}], HUNG)
    views.close()
    assert seen == [min(usual + niceness, 19), os.SCHED_BATCH, slices]
    assert os.nice(0) == usual


def test_an_error_at_lower_priority_reaches_the_caller():
    with pytest.raises(ZeroDivisionError):
        at_lower_priority(5, lambda: 1 / 0)
