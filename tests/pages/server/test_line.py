"""Who is served when. Pages and solves are stand-ins, which the test lets go one at a time."""

import queue
import threading
import time
import weakref
from types import SimpleNamespace

import pytest

from cache.disk import DiskStore
from cache.pool import HEAD_START, Busy, Dropped
from components.drawing.blocks import Chart, Prose
from components.page import Page
from pages.server import answers, neighbours
from pages.server import views as views_module
from pages.server.answers import Question, outcome
from pages.server.replies import Replies
from pages.server.site import PAGES
from pages.server.views import Asker, Progress, Views
from tests.cache.support import HUNG

ALIVE = weakref.WeakSet()


class Solves:
    """A solution cache whose solves each wait to be let go. An economy is named by (θ, γ)."""

    def __init__(self):
        self.started, self.stored = queue.Queue(), set()
        self.go = threading.Semaphore(0)

    def peek(self, parameters):
        return (parameters.theta, parameters.gamma) in self.stored or None

    def __call__(self, parameters, on_round):
        if not self.peek(parameters):
            on_round(1, 1.0)
            self.started.put((round(100 * parameters.theta), round(10 * parameters.gamma)))
            assert self.go.acquire(timeout=HUNG)
            self.stored.add((parameters.theta, parameters.gamma))

    borrowed = __call__

    def current(self):
        return self.started.get(timeout=HUNG)

    def following(self, count=1):
        """Finish the solve under way, `count` times, and list those that start."""
        return [self.go.release() or self.current() for _ in range(count)]


class Held:
    """Stands for the arrays of a page under way."""

    def __init__(self):
        ALIVE.add(self)


def blocks(study):
    """Client n's first chart needs the solve (n, 0), and the rest of the page (n, 1) and (n, 2)."""
    _arrays = Held()
    yield Prose(id="words", paragraphs=[])
    for step in range(3):
        study.solver(study.parameters.replace(gamma=step / 10), study.follow(""))
        yield Chart(id=f"chart-{step}", title="", x_label="", y_label="", series=[])


def page(**kind):
    return Page(path="/x", name="", summary="", blocks=blocks, **kind)


@pytest.fixture(autouse=True)
def clock(monkeypatch):
    clock = SimpleNamespace(now=time.monotonic(), monotonic=lambda: clock.now)
    for module in ("cache.pool", "pages.server.neighbours"):
        monkeypatch.setattr(f"{module}.time", clock)
    return clock


@pytest.fixture
def solves():
    return Solves()


@pytest.fixture
def views(tmp_path, monkeypatch, solves):
    monkeypatch.setattr(views_module, "WORKERS", 1)
    monkeypatch.setattr(views_module, "QUEUE", 60)
    monkeypatch.setattr(views_module, "return_freed_memory", lambda: None)
    monkeypatch.setattr(views_module, "compilation_progress", lambda: None)
    made = Views(DiskStore(tmp_path))
    made.solver = solves
    yield made
    made.close()
    solves.go.release(100)


def ask(views, number, *others, client=None, turn=1, wait=0, **kind):
    asker = Asker(str(client or number), turn, wants_drafts=not wait)
    return views.ask(asker, page(**kind), [{"theta": n / 100} for n in (number, *others)], wait)


def test_sixty_get_their_first_charts_in_order_and_then_the_rest_with_no_solve_lost(views, solves):
    clients = range(60)
    assert [ask(views, n).place for n in clients] == list(clients)
    assert ask(views, 59).task == "You are number 59 in line"
    assert [solves.current(), *solves.following(59)] == [(n, 0) for n in clients]

    assert len(ALIVE) == 1
    waiting = ask(views, 2)
    assert waiting.task == "The rest of this page is number 3 in line"
    assert [block.id for block in waiting.draft.blocks] == ["words", "chart-0"]

    # Nobody waits for a first chart now, so the last page has no reason to stop.
    assert solves.following(120) == [(n, step) for n in (59, *range(59)) for step in (1, 2)]
    solves.go.release()
    for n in clients:
        (view,) = ask(views, n, wait=HUNG)
        assert len(view.blocks) == 4


@pytest.mark.parametrize("kind", [{}, {"slow": True}], ids=["quick", "slow"])
def test_a_newcomer_waits_for_one_solve_and_the_draft_never_goes_back(views, solves, kind):
    ask(views, 1, **kind)
    assert [solves.current(), *solves.following()] == [(1, 0), (1, 1)]
    ask(views, 2, **kind)
    assert solves.following() == [(2, 0)]
    stage = ask(views, 1, **kind).stage
    assert stage.blocks == 3
    assert solves.following(3) == [(2, 1), (2, 2), (1, 2)]
    assert ask(views, 1, **kind).stage == stage


def test_the_before_of_a_what_if_gives_way(views, solves):
    ask(views, 1, 9)
    assert [solves.current(), *solves.following(2)] == [(1, 0), (1, 1), (1, 2)]
    ask(views, 2)
    assert solves.following() == [(2, 0)]
    assert ask(views, 1, 9).stage.whole
    assert solves.following(3) == [(2, 1), (2, 2), (9, 0)]


def test_a_page_does_not_give_way_for_solutions_that_are_stored(views, solves):
    solves.stored |= {(0.01, 0.1), (0.01, 0.2)}
    ask(views, 1)
    ask(views, 2)
    assert [solves.current(), *solves.following()] == [(1, 0), (2, 0)]
    assert not isinstance(ask(views, 1), Progress)


def test_a_stream_of_newcomers_cannot_hold_a_page_back_for_ever(views, solves, clock):
    ask(views, 1)
    ask(views, 2)
    assert [solves.current(), *solves.following()] == [(1, 0), (2, 0)]
    for _ in range(3):
        clock.now += HEAD_START / 2
        for n in (1, 2):
            ask(views, n)
    for n in (3, 4, 5):
        ask(views, n)
    assert solves.following(7) == [(1, 1), (1, 2), (3, 0), (2, 1), (2, 2), (4, 0), (5, 0)]


def test_moving_a_slider_in_line_keeps_the_place_but_a_turn_is_used_once(views, solves):
    for n in (1, 2, 3):
        ask(views, n)
    assert solves.current() == (1, 0)
    assert ask(views, 20, client=2, turn=2).place == 1
    assert ask(views, 10, client=1, turn=2).place == 3
    assert solves.following(3) == [(20, 0), (3, 0), (10, 0)]


def test_the_rest_of_a_page_that_nobody_wants_leaves_the_line(views, solves):
    ask(views, 1)
    ask(views, 2)
    assert [solves.current(), *solves.following()] == [(1, 0), (2, 0)]
    views.release(Asker("1", 2))
    assert solves.following(2) == [(2, 1), (2, 2)]
    ask(views, 3)
    assert solves.following(3) == [(3, 0), (3, 1), (3, 2)]


def test_room_in_a_full_line_goes_to_whoever_was_turned_away_first(views):
    for n in range(61):
        ask(views, n)
    for n in (61, 62):
        with pytest.raises(Busy):
            ask(views, n)
    views.release(Asker("30", 2))
    for n in (63, 62):
        with pytest.raises(Busy):
            ask(views, n)
    assert ask(views, 61).place == 60


def test_a_lever_of_policy_is_answered_while_the_slow_lane_is_taken(views, solves):
    ask(views, 1, slow=True)
    assert solves.current() == (1, 0)
    policy = PAGES["/policy"]
    assert ask(views, 2, slow=policy.slow, leads=policy.leads).place == 0
    assert solves.current() == (2, 0)


def test_a_search_that_the_user_started_is_not_interrupted(views, solves):
    kind = {"slow": True, "slow_with": "theta"}
    ask(views, 1, **kind)
    ask(views, 2, **kind)
    assert [solves.current(), *solves.following(3)] == [(1, 0), (1, 1), (1, 2), (2, 0)]


def test_the_answer_gives_the_place_and_quietens_those_far_back(views, monkeypatch):
    monkeypatch.setitem(PAGES, "/x", page(compares=""))
    monkeypatch.setattr(answers, "WAIT", 0)
    questions = (
        Question(client=str(n), turn=1, path="/x", query=f"theta={n / 100}") for n in range(62)
    )
    found = [outcome(views, question) for question in questions]
    assert (found[1]["state"], found[1]["task"]) == ("working", "You are number 1 in line")
    assert "pause" not in found[1]
    assert 0 < found[5]["pause"] < found[60]["pause"] == answers.LONGEST_PAUSE
    assert (found[61]["state"], found[61]["message"]) == ("busy", answers.FULL)


@pytest.mark.parametrize(("used_at", "rounds"), [(None, 6), (3, 9)])
def test_a_guess_stops_a_minute_after_the_last_use(views, clock, monkeypatch, used_at, rounds):
    done, replies, stopped = [], Replies(views), queue.Queue()

    def guessed(study):
        try:
            for number in range(1, 100):
                clock.now += 9.9
                if number == used_at:
                    replies.to(Question(client="a", turn=1, path="/x", query="theta=1", peek=True))
                study.report("", 0)
                done.append(number)
        except Dropped:
            stopped.put(len(done))
            raise
        return []

    guessing = Page(path="/x", name="", summary="", blocks=guessed, compares="")
    monkeypatch.setitem(PAGES, "/x", guessing)
    monkeypatch.setattr(neighbours, "REST", 0)
    replies._neighbours.after("/x", "", [""])
    assert stopped.get(timeout=HUNG) == rounds
    assert replies._neighbours.idle.wait(HUNG)
    assert len(done) == rounds
