"""How many macro nodes a link, a file or a lesson gets, by its version and its grid."""

import json
import shlex

import pytest

from components.downloads.reproduce import reproduce
from components.drawing.blocks import View
from components.drawing.changes import changes
from components.formats.defaults import chosen_nodes, relative_size, with_defaults
from components.formats.lessons import Lesson
from components.formats.scenarios import load, save, write_query
from components.teaching.course import LESSONS, own_settings
from engine.experiments.study import Study, parameters_of
from pages.nonlinearity import on_both_grids
from pages.server.neighbours import guesses
from pages.server.requests import PageRequest
from pages.server.site import OPTIONS
from pages.server.views import view_key

PIN = "pin1=name%3DMild%26theta%3D0.5"


def nodes(asked):
    """Of the current economy, the one before the what-if, and each pin."""
    return [parameters_of(case).n_a for case in asked.cases]


@pytest.mark.parametrize(
    ("query", "expected"),
    [
        ("", [9]),
        (f"gamma=0.2&{PIN}&v=3", [9, 9, 9]),
        (f"gamma=0.2&{PIN}&v=2", [5, 5, 5]),
        (f"gamma=0.2&grid=fine&{PIN}", [5, 5, 5]),
        (f"gamma=0.2&grid=paper&{PIN}&v=3", [5, 5, 5]),
        (f"gamma=0.2&grid=paper&{PIN}%26grid%3Dfine&v=3", [5, 5, 9]),
        (f"gamma=0.2&{PIN}%26grid%3Dpaper&v=3", [9, 9, 5]),
        (f"gamma=0.2&n_a=7&{PIN}%26n_a%3D3&v=3", [7, 7, 3]),
        (f"gamma=0.2&n_a=9&{PIN}%26n_a%3D3&v=2", [9, 9, 3]),
        ("grid=paper&n_a=9&v=3", [9]),
    ],
)
def test_a_link_keeps_its_nodes_when_it_is_written_again_or_saved(query, expected):
    asked = PageRequest.read("/", query)
    assert nodes(asked) == expected
    assert nodes(PageRequest.read("/", write_query(asked.values, asked.pins))) == expected
    saved = save("/", asked.values, asked.pins).encode()
    assert nodes(PageRequest.read(*load(saved, OPTIONS))) == expected


@pytest.mark.parametrize(("version", "expected"), [(1, 5), (2, 5), (3, 9)])
def test_a_scenario_file_that_names_no_nodes(version, expected):
    content = {"format": "credit-cycles-scenarios", "version": version}
    content |= {"settings": {"grid": "fine"}, "pinned": [{"name": "a", "settings": {"theta": 0}}]}
    asked = PageRequest.read(*load(json.dumps(content).encode(), OPTIONS))
    assert nodes(asked) == [expected] * 2


@pytest.mark.parametrize(
    ("version", "link", "expected"),
    [(2, "", [5, 5]), (2, "n_a=3&v=2", [3, 3]), (3, "", [9, 5]), (3, "v=2", [5, 5])],
)
def test_the_question_and_the_answer_of_a_lesson_that_ends_on_the_papers_grid(
    version, link, expected
):
    written = LESSONS["the-paper"].model_copy(update={"version": version})
    lesson, values = Lesson.unpacked(written.packed()), PageRequest.read("/lessons", link).values
    (number,) = (at for at, one in enumerate(lesson.steps, 1) if "grid" in one.settings)
    step = lesson.step(number, chosen_nodes(values))
    states = [own_settings(settings, values) for settings in (step.start, step.settings)]
    assert [state["grid"] for state in states] == ["fine", "paper"]
    assert [parameters_of(state).n_a for state in states] == expected


def test_the_default_is_no_change_and_is_spelt_out_to_reproduce_it():
    asked = PageRequest.read("/", "")
    record = asked.record(View(blocks=[], warnings=[]))
    assert (asked.changes, write_query(asked.values)) == ([], "v=3")
    assert "nodes" not in record.economy
    command, python = reproduce("nonlinearity", asked.values).listings.values()
    assert "n_a=9" in shlex.split(command)
    assert "n_a=9" in python
    assert "n_a=9" in record.parameters
    assert changes(with_defaults({"grid": "paper"}), asked.values) == ["paper's grid"]
    assert changes(with_defaults({"n_a": 5}), asked.values) == ["nodes of macro productivity 5"]


def test_the_default_is_the_usual_size_so_its_neighbours_are_guessed():
    values = PageRequest.read("/", "").values
    assert relative_size(parameters_of(values)) == 1
    assert next(guesses(values, ["theta"])) == values | {"theta": 1.1}


@pytest.mark.parametrize(
    ("query", "expected"),
    [
        ("", [("fine", 9), ("paper", 5)]),
        ("grid=paper&v=3", [("fine", 9), ("paper", 5)]),
        ("v=1", [("fine", 5), ("paper", 5)]),
        ("n_a=7&v=3", [("fine", 7), ("paper", 7)]),
        ("grid=paper&n_a=15&v=3", []),
    ],
)
def test_each_grid_is_compared_at_its_own_nodes_unless_a_number_was_chosen(query, expected):
    study = Study(PageRequest.read("/nonlinearity", query).values)
    assert [(p.grid, p.n_a) for p in on_both_grids(study)] == expected


def test_views_that_compare_different_nodes_are_stored_apart():
    usual, chosen = (PageRequest.read("/nonlinearity", f"grid=paper&v={v}") for v in (3, 2))
    assert view_key(usual.page, usual.values) != view_key(chosen.page, chosen.values)
