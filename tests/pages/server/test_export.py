"""A page or lesson is exported over many requests, each of which goes as far as it can."""

import queue
import threading

from components.drawing.blocks import Prose, View
from pages.server import tasks
from pages.server.dashboard import Dashboard
from tests.cache.support import HUNG


def test_asking_again_does_not_restart_the_view_under_way(tmp_path, monkeypatch):
    started, go = queue.Queue(), threading.Event()

    def compose(page, study, so_far=None):
        started.put(theta := study.parameters.theta)
        if theta == 0.5:  # a solve that outlasts several requests
            assert go.wait(HUNG)
            study.report("Solving", 0.5)
        return View(blocks=[Prose(id="words", paragraphs=[str(theta)])], warnings=[])

    monkeypatch.setenv("CREDIT_CYCLES_CACHE", str(tmp_path))
    monkeypatch.setattr(tasks, "compose", compose)
    dashboard = Dashboard()

    def status():
        question = {"client": "a", "turn": 1, "path": "/values", "query": ""}
        return dashboard.server.test_client().post("/download/html", json=question).status_code

    try:
        while 0.5 not in started.queue:
            assert status() == 202
        assert status() == 202
        go.set()
        while (found := status()) == 202:
            pass
    finally:
        go.set()
        dashboard.close()
    assert found == 200
    assert sorted(started.queue) == [0, 0.25, 0.5, 0.75, 1, 1.069, 1.25, 1.5, 1.75, 2]
