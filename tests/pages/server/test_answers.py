import threading

import pytest

from cache.disk import DiskStore
from components.drawing.blocks import Prose
from components.page import Page
from pages.server import views as views_module
from pages.server.answers import Question, outcome
from pages.server.views import Asker, Progress, Views

SMALL = "n_k=12&n_b=12&n_z=3"


@pytest.fixture
def views(tmp_path):
    made = Views(DiskStore(tmp_path))
    yield made
    made.close()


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
    calls, compose = [], views_module.compose
    monkeypatch.setattr(views_module, "compose", lambda *a: calls.append(a) or compose(*a))
    for query in (SMALL, f"theta=1.0690&{SMALL}&preset=nber2021", f"{SMALL}&theta=1"):
        assert final(views, "/", query)["state"] == "done"
    assert len(calls) == 2


def test_early_blocks_are_sent_while_more_is_solved(views):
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
    progress = views.ask(Asker("a", 1), page, [values], wait=60)
    assert isinstance(progress, Progress)
    assert [block.id for block in progress.draft.blocks] == ["first"]
    seen.set()
    (view,) = views.ask(Asker("a", 1, progress.stage), page, [values], wait=60)
    assert [block.id for block in view.blocks] == ["first", "second", "quality"]
