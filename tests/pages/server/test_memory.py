"""What the server has finished with goes back to the system."""

import gc
import os
import platform
import subprocess
import sys
import weakref

import numpy as np
import pytest

from cache.disk import DiskStore
from components.page import Page
from engine import InvalidInput
from pages.server import allocator
from pages.server.views import Asker, Views
from tests.browser.driver import ROOT

# Eight threads take turns to use 64 MB in small pieces. Each keeps its last piece, so that its heap
# cannot shrink by itself. It prints how many MB the process has grown by, before and after a trim.
IN_TURN = """
import threading
import psutil
import app
from pages.server.allocator import return_freed_memory

app.server
kept, done, finish = [], threading.Semaphore(0), threading.Event()

def work():
    kept.append([b"x" * size for size in [2**16] * 2**10][-1])
    done.release()
    finish.wait()

memory = lambda: psutil.Process().memory_info().rss / 2**20
before = memory()
for _ in range(8):
    threading.Thread(target=work, daemon=True).start()
    done.acquire()
grown = memory() - before
return_freed_memory()
print(grown, memory() - before)
"""


@pytest.mark.skipif(platform.libc_ver()[0] != "glibc", reason="Other C libraries have no arenas.")
def test_under_a_wsgi_host_threads_reuse_each_others_memory_and_it_is_returned():
    environment = {n: value for n, value in os.environ.items() if not n.startswith("MALLOC_")}
    printed = subprocess.check_output([sys.executable, "-c", IN_TURN], cwd=ROOT, env=environment)
    grown, trimmed = map(float, printed.split())
    assert grown < 2 * 64
    assert trimmed < 64 / 4


def test_without_glibc_nothing_is_called(monkeypatch):
    monkeypatch.delattr(os, "confstr", raising=False)
    monkeypatch.setattr(allocator, "_glibc", allocator._glibc.__wrapped__)
    monkeypatch.setattr(allocator.ctypes, "CDLL", lambda _: pytest.fail("It loaded a library."))
    allocator.share_one_heap()
    allocator.return_freed_memory()


def test_a_refused_job_lets_go_of_its_arrays_without_the_garbage_collector(tmp_path):
    views, held = Views(DiskStore(tmp_path)), []

    def refusing(study):
        array = np.zeros(1)
        held.append(weakref.ref(array))
        raise InvalidInput("No.")

    page = Page(path="/a", name="", summary="", blocks=refusing)
    gc.disable()
    try:
        with pytest.raises(InvalidInput):
            views.ask(Asker("a", 1), page, [{}], 60)
        assert [reference() for reference in held] == [None]
    finally:
        gc.enable()
        views.close()
