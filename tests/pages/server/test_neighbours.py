import threading

import pytest

from cache.tasks import Dropped
from components.drawing.blocks import Prose
from components.page import Page
from engine.experiments.study import parameters_of
from engine.model.parameters import LENDER_BELIEFS
from pages.server.live import Asker
from pages.server.neighbours import Neighbours, guesses, neighbours
from pages.server.requests import PageRequest
from pages.server.site import PAGES


@pytest.mark.parametrize(
    ("values", "moved", "expected"),
    [
        ({}, [""], [{"theta": 1.1}, {"theta": 1.05}]),
        ({"gamma": 0.3}, ["gamma"], [{"gamma": 0.31}, {"gamma": 0.29}]),
        ({"theta": 0}, ["shock"], [{"theta": 0.05}]),
        ({}, LENDER_BELIEFS, [dict.fromkeys(LENDER_BELIEFS, stop) for stop in (1.1, 1.05)]),
    ],
)
def test_the_stops_on_either_side(values, moved, expected):
    assert list(neighbours(values, moved, parameters_of(values))) == expected


def test_the_neighbours_come_first_then_who_overreacts_and_every_stop_of_theta():
    found = list(guesses({"gamma": 0.3}, ["gamma"]))
    assert found[:2] == [{"gamma": 0.31}, {"gamma": 0.29}]
    assert {"gamma": 0.3} | dict.fromkeys(LENDER_BELIEFS, 0) in found[2:6]
    assert [guess["theta"] for guess in found[6:9]] == [1.05, 1.1, 1]
    assert len(found[6:]) == 41
    assert list(guesses({"grid": "paper", "n_k": 90}, ["theta"])) == []


def test_after_an_answer_the_guesses_are_stored(views, monkeypatch):
    monkeypatch.setattr("pages.server.neighbours.UNUSED", 120)
    guesser = Neighbours(views)
    guesser.after("/values", "n_k=5&n_b=5&n_z=2&n_a=3&theta=0.5", ["theta"])
    assert guesser.idle.wait(120)
    links = (f"n_k=5&n_b=5&n_z=2&n_a=3&theta={theta}" for theta in (0.45, 2, 0.52))
    stored = [
        bool(views.ready(PAGES["/values"], [PageRequest.read("/values", link).values]))
        for link in links
    ]
    assert stored == [True, True, False]


def test_every_bout_of_guessing_runs_in_the_same_thread(views, monkeypatch):
    guesser, threads = Neighbours(views), []
    monkeypatch.setattr(views, "guess", lambda *_: threads.append(threading.current_thread()))
    for bout in (1, 2):
        guesser.after("/confidence", "", [""])
        assert guesser.idle.wait(60)
        assert len(threads) == 2 * bout
    assert len(set(threads)) == 1


def test_a_guess_gives_way_to_a_real_request_at_its_next_round(views, monkeypatch):
    rounds = []

    def guessed(study):
        for number in range(5):
            if number == 2:
                views.ask(Asker("a", 1), PAGES["/a"], [{}], 0)
            study.report("", 0)
            rounds.append(number)
        return []

    for path, blocks in {"/a": lambda _: [Prose(id="real", paragraphs=[])], "/b": guessed}.items():
        monkeypatch.setitem(PAGES, path, Page(path=path, name="", summary="", blocks=blocks))
    with pytest.raises(Dropped):
        views.guess(PAGES["/b"], {})
    (view,) = views.ask(Asker("a", 1), PAGES["/a"], [{}], 60)
    assert (rounds, view.blocks[0].id) == ([0, 1], "real")
