"""Who is served when. Pages and solves are stand-ins, which the test lets go one at a time."""

import queue
import threading
import time
import weakref

import pytest

from cache.executor import HEAD_START
from cache.tasks import Dropped
from components.drawing.blocks import Chart, Prose
from components.page import Page
from pages.server import answers, neighbours
from pages.server.answers import Question, outcome
from pages.server.line import Busy
from pages.server.live import Asker, Progress
from pages.server.replies import Replies
from pages.server.site import PAGES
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


KINDS = {
    "/quick": {"compares": ""},
    "/slow": {"slow": True},
    "/search": {"slow": True, "slow_with": "theta"},
    "/like-policy": {"slow": PAGES["/policy"].slow, "leads": PAGES["/policy"].leads},
}


@pytest.fixture
def workers():
    return 1


@pytest.fixture(autouse=True)
def solves(monkeypatch, clock, executor):
    for path, kind in KINDS.items():
        monkeypatch.setitem(
            PAGES, path, Page(path=path, name="", summary="", blocks=blocks, **kind)
        )
    monkeypatch.setattr("pages.server.line.LONGEST_LINE", 60)
    monkeypatch.setattr("pages.server.tasks._solutions", lambda folder: solves)
    yield (solves := Solves())
    executor.close()
    solves.go.release(100)


def ask(views, number, *others, client=None, turn=1, wait=0, path="/quick"):
    asker = Asker(str(client or number), turn, wants_drafts=not wait)
    return views.ask(asker, PAGES[path], [{"theta": n / 100} for n in (number, *others)], wait)


def test_sixty_get_their_first_charts_in_order_and_then_the_rest_with_no_solve_lost(views, solves):
    clients = range(60)
    assert [ask(views, n).place for n in clients] == list(clients)
    assert ask(views, 59).task == "You are number 59 in line"
    assert [solves.current(), *solves.following(59)] == [(n, 0) for n in clients]

    assert len(ALIVE) == 1
    waiting = ask(views, 2)
    assert waiting.task == "The rest of this page is number 3 in line"
    assert [block.id for block in waiting.draft[0].blocks] == ["words", "chart-0"]

    # Nobody waits for a first chart now, so the last page has no reason to stop.
    assert solves.following(120) == [(n, step) for n in (59, *range(59)) for step in (1, 2)]
    solves.go.release()
    for n in clients:
        (view,) = ask(views, n, wait=HUNG)
        assert len(view.blocks) == 4


@pytest.mark.parametrize("path", ["/quick", "/slow"])
def test_a_newcomer_waits_for_one_solve_and_the_draft_never_goes_back(views, solves, path):
    ask(views, 1, path=path)
    assert [solves.current(), *solves.following()] == [(1, 0), (1, 1)]
    ask(views, 2, path=path)
    assert solves.following() == [(2, 0)]
    stage = ask(views, 1, path=path).stage
    assert stage.blocks == 3
    assert solves.following(3) == [(2, 1), (2, 2), (1, 2)]
    assert ask(views, 1, path=path).stage == stage


def test_the_before_of_a_what_if_comes_after_first_charts(views, solves):
    ask(views, 1, 9)
    assert [solves.current(), *solves.following(2)] == [(1, 0), (1, 1), (1, 2)]
    ask(views, 2)
    assert solves.following() == [(2, 0)]
    waiting = ask(views, 1, 9)
    assert (waiting.stage.whole, waiting.task) == (
        True,
        "The rest of this page is number 1 in line",
    )
    ask(views, 3)
    assert solves.following(4) == [(3, 0), (3, 1), (3, 2), (9, 0)]


def test_a_before_that_somebody_opens_becomes_a_first_chart(views, solves):
    solves.stored |= {(0.01, step / 10) for step in range(3)}
    ask(views, 1, wait=HUNG)
    ask(views, 2)
    assert solves.current() == (2, 0)
    ask(views, 1, 9, turn=2)
    for n in (3, 9, 4):
        ask(views, n)
    assert solves.following(3) == [(3, 0), (9, 0), (4, 0)]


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


@pytest.mark.parametrize("workers", [2])
def test_a_lever_of_policy_is_answered_while_slow_pages_wait(views, solves):
    assert [ask(views, n, path="/slow").place for n in (1, 3)] == [0, 1]
    assert solves.current() == (1, 0)
    assert ask(views, 2, path="/like-policy").place == 0
    assert solves.current() == (2, 0)


def test_a_search_that_the_user_started_is_not_interrupted(views, solves):
    path = "/search"
    ask(views, 1, path=path)
    ask(views, 2, path=path)
    assert [solves.current(), *solves.following(3)] == [(1, 0), (1, 1), (1, 2), (2, 0)]


def test_the_answer_gives_the_place_and_quietens_those_far_back(views, monkeypatch):
    monkeypatch.setattr(answers, "WAIT", 0)
    questions = (
        Question(client=str(n), turn=1, path="/quick", query=f"theta={n / 100}") for n in range(62)
    )
    found = [outcome(views, question) for question in questions]
    assert (found[1]["state"], found[1]["task"]) == ("working", "You are number 1 in line")
    assert "pause" not in found[1]
    assert 0 < found[5]["pause"] < found[60]["pause"] == answers.LONGEST_PAUSE
    assert found[61]["state"] == "busy" and "other requests" in found[61]["message"]


def test_a_guess_stops_a_minute_after_the_last_use(views, clock, monkeypatch):
    replies, guesses = Replies(views), queue.Queue()

    def guessed(study):
        guesses.put(views.executor.under_way()[0])
        while True:
            time.sleep(0.005)
            study.report("", 0)

    guessing = Page(path="/x", name="", summary="", blocks=guessed, compares="")
    monkeypatch.setitem(PAGES, "/x", guessing)
    monkeypatch.setattr(neighbours, "REST", 0)
    replies._neighbours.after("/x", "", [""])
    guess = guesses.get(timeout=HUNG)
    for _ in range(2):
        clock.now += 0.9 * neighbours.UNUSED
        assert not replies._neighbours._outdated()
        replies.to(Question(client="a", turn=1, path="/x", query="theta=1", peek=True))
    clock.now += 1.1 * neighbours.UNUSED
    assert isinstance(guess.future.exception(HUNG), Dropped)
    assert replies._neighbours.idle.wait(HUNG) and guesses.empty()
