import threading

import pytest

from components.drawing.blocks import Prose
from components.page import Page
from engine import InvalidInput
from pages.server import tasks
from pages.server.answers import Question, outcome
from pages.server.live import Asker, Progress
from pages.server.site import PAGES

SMALL = "n_k=12&n_b=12&n_z=3"


def final(views, path, query):
    while True:
        reply = outcome(views, Question(client="a", turn=1, path=path, query=query))
        if reply["state"] != "working":
            return reply


@pytest.mark.parametrize(
    ("query", "words", "names"),
    [
        ("theta=nan", "from 0 to 2", ["theta"]),
        ("theta=1&theta=0", "two different values", ["theta"]),
        ("n_k=120&n_b=120", "limit is 6,000,000", ["n_z", "n_a", "n_k", "n_b"]),
        ("preset=x&n_a=4", "an odd number", ["preset", "n_a"]),
        ("v=5", "newer release", ["v"]),
        ("spreads=1", "2 to 200 numbers", ["spreads"]),
        ("x" * 40_000, "longer than", []),
    ],
    ids=lambda value: str(value)[:20],
)
def test_a_bad_link_is_refused_by_name(views, query, words, names):
    reply = final(views, "/crisis", query)
    assert words in reply["message"]
    assert list(reply["names"]) == names


def test_another_pages_options_do_not_matter(views):
    assert final(views, "/", f"{SMALL}&shock=99")["state"] == "done"
    assert "no page" in final(views, "/nowhere", "")["message"]


def test_two_spellings_of_a_state_are_computed_once(views, monkeypatch):
    calls, compose = [], tasks.compose
    monkeypatch.setattr(tasks, "compose", lambda *a: calls.append(a) or compose(*a))
    for query in (SMALL, f"theta=1.0690&{SMALL}&preset=nber2021", f"{SMALL}&theta=1"):
        assert final(views, "/", query)["state"] == "done"
    assert len(calls) == 2


def test_early_blocks_are_sent_while_more_is_solved(views, monkeypatch):
    seen = threading.Event()

    def blocks(study):
        yield Prose(id="first", paragraphs=[])
        study.solve(study.parameters.replace(theta=0), "Another")
        seen.wait(60)
        yield Prose(id="second", paragraphs=[])

    page, values = (
        Page(path="/x", name="", summary="", blocks=blocks),
        {"grid": "paper", "n_k": 5, "n_b": 5},
    )
    monkeypatch.setitem(PAGES, "/x", page)
    progress = views.ask(Asker("a", 1), page, [values], wait=60)
    assert isinstance(progress, Progress)
    assert [block.id for block in progress.draft[0].blocks] == ["first"]
    seen.set()
    (view,) = views.ask(Asker("a", 1, progress.stage), page, [values], wait=60)
    assert [block.id for block in view.blocks] == ["first", "second", "quality"]


def test_a_refused_comparison_is_a_warning_and_is_tried_once(views, monkeypatch):
    tried = []

    def blocks(study):
        tried.append(study.parameters.theta)
        if study.parameters.theta:
            raise InvalidInput("Not at this θ.")
        yield Prose(id="words", paragraphs=[])

    monkeypatch.setitem(PAGES, "/x", page := Page(path="/x", name="", summary="", blocks=blocks))
    for turn in (1, 2):
        found = views.ask(Asker("a", turn), page, [{"theta": 0}, {"theta": 1}], wait=60)
        assert [view.warnings for view in found] == [[], ["Not drawn. Not at this θ."]]
    with pytest.raises(InvalidInput, match="Not at this θ"):
        views.ask(Asker("a", 3), page, [{"theta": 1}, {"theta": 0}], wait=60)
    assert tried == [0, 1, 1]
