import multiprocessing
import shutil
import threading
import weakref
from concurrent.futures import ThreadPoolExecutor

import pytest

from cache.disk import DiskStore
from cache.results import Kind, Results, make_key
from engine.base.fingerprint import fingerprint
from tests.cache.support import HUNG, LARGE, SMALL, posix_only, results_in, unexpected

KEY = make_key("key")
SPAWN = multiprocessing.get_context("spawn")


class Unwanted(Exception):
    pass


def give_up():
    raise Unwanted


def test_a_key_depends_on_content_and_not_on_order():
    assert make_key({"a": 1, "b": 2}) == make_key({"b": 2, "a": 1})
    assert make_key({"a": 0.3}) != make_key({"a": 0.1 + 0.2})
    assert make_key("ab", "c") != make_key("a", "bc")


@pytest.mark.parametrize("name", ["ENGINE_VERSION", "_FORMAT"])
def test_a_key_depends_on_the_code(monkeypatch, name):
    monkeypatch.setattr(f"cache.results.{name}", "another")
    assert make_key("key") != KEY


def test_the_fingerprint_notices_an_edit_in_any_subfolder(tmp_path):
    source = tmp_path / "kernels" / "sweep.py"
    source.parent.mkdir()
    source.write_text("x = 1")
    before = fingerprint(tmp_path)
    source.write_text("x = 2")
    assert fingerprint(tmp_path) != before


def test_kinds_do_not_share_entries(tmp_path):
    results_in(tmp_path, name="one").get(KEY, lambda: SMALL)
    assert results_in(tmp_path, name="two").get(KEY, lambda: LARGE) == LARGE
    assert results_in(tmp_path, name="one").get(KEY, unexpected) == SMALL


@posix_only
def test_memory_holds_only_the_latest_that_fit(tmp_path):
    results, keys = results_in(tmp_path, memory=2 * len(SMALL)), [make_key(n) for n in range(3)]
    for key in keys:
        results.get(key, lambda: SMALL)
    assert results.get(KEY, lambda: LARGE) == LARGE
    shutil.rmtree(tmp_path)
    assert [results.peek(key) for key in [*keys, KEY]] == [None, SMALL, SMALL, None]


@pytest.mark.parametrize("disk", ["usable", "unusable"])
def test_threads_share_one_computation(tmp_path, disk):
    if disk == "unusable":
        (tmp_path / "cache").touch()
    results, computed = results_in(tmp_path / "cache"), []
    arrived = [threading.Event() for _ in range(6)]

    def ask(mine):
        def compute():
            computed.append(mine)
            mine.set()
            assert all(event.wait(HUNG) for event in arrived)
            return LARGE

        return results.get(KEY, compute, waiting=mine.set)

    with ThreadPoolExecutor(len(arrived)) as threads:
        assert list(threads.map(ask, arrived)) == [LARGE] * len(arrived)
    assert len(computed) == 1


def _ask_in_process(folder, number, arrived):
    def compute():
        (folder / f"computed-{number}").touch()
        arrived[number].set()
        assert all(event.wait(HUNG) for event in arrived)
        return LARGE

    assert results_in(folder).get(KEY, compute, waiting=arrived[number].set) == LARGE


def test_processes_share_one_computation(tmp_path):
    arrived = [SPAWN.Event() for _ in range(3)]
    processes = [
        SPAWN.Process(target=_ask_in_process, args=(tmp_path, number, arrived), daemon=True)
        for number in range(len(arrived))
    ]
    for process in processes:
        process.start()
    for process in processes:
        process.join(HUNG)
    assert [process.exitcode for process in processes] == [0, 0, 0]
    assert len(list(tmp_path.glob("computed-*"))) == 1


def _never_finish(folder, started):
    def compute():
        started.set()
        threading.Event().wait()

    results_in(folder).get(KEY, compute)


@pytest.fixture
def stuck_process(tmp_path):
    started = SPAWN.Event()
    process = SPAWN.Process(target=_never_finish, args=(tmp_path, started), daemon=True)
    process.start()
    assert started.wait(HUNG)
    yield process
    process.kill()
    process.join()


def test_a_waiter_takes_over_from_a_process_that_dies(tmp_path, stuck_process):
    def compute():
        stuck_process.join(HUNG)
        return b"alive" if stuck_process.is_alive() else b"dead"

    assert results_in(tmp_path).get(KEY, compute, waiting=stuck_process.kill) == b"dead"


def test_a_suspended_process_is_not_waited_for_for_ever(tmp_path, stuck_process, monkeypatch):
    with pytest.raises(Unwanted):
        results_in(tmp_path).get(KEY, unexpected, waiting=give_up)
    monkeypatch.setattr("cache.results._LONGEST_WAIT", 0)
    assert results_in(tmp_path).get(KEY, lambda: SMALL, waiting=give_up) == SMALL


def test_a_waiter_takes_over_from_a_computation_that_fails(tmp_path):
    results, started, waited = results_in(tmp_path), threading.Event(), threading.Event()

    def fail():
        started.set()
        assert waited.wait(HUNG)
        raise Unwanted

    with ThreadPoolExecutor(1) as thread:
        first = thread.submit(results.get, KEY, fail)
        assert started.wait(HUNG)
        assert results.get(KEY, lambda: SMALL, waiting=waited.set) == SMALL
    assert isinstance(first.exception(), Unwanted)


def test_a_computation_holds_up_only_those_who_want_its_key(tmp_path):
    results = results_in(tmp_path)

    def compute():
        with ThreadPoolExecutor(1) as thread:
            same = thread.submit(results.get, KEY, unexpected, give_up)
            other = thread.submit(results.get, "0" + KEY, lambda: SMALL, give_up)
        assert isinstance(same.exception(), Unwanted)
        assert other.result() == SMALL
        return LARGE

    assert results.get(KEY, compute) == LARGE


def test_room_is_made_before_a_large_result_is_and_one_in_use_stays(tmp_path):
    class Large:
        def __init__(self):
            alive.add(self)
            counts.append(len(alive))

    alive, counts = weakref.WeakSet(), []
    kind = Kind("large", lambda _: b"x", lambda _: Large(), lambda _: 1, memory=2, is_large=True)
    results = Results(kind, DiskStore(tmp_path))
    in_use = results.get("a", Large)
    for key in "bcdeb":
        results.get(key, Large)
    assert (results.peek("a"), counts) == (in_use, [1, 2, 3, 3, 3, 3])
