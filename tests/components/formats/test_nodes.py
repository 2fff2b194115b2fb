"""How many macro nodes a link, a file or a lesson gets, by its version and its grid."""

import json

import pytest

from components.downloads.reproduce import reproduce
from components.drawing.blocks import View
from components.drawing.changes import changes
from components.formats.lessons import Lesson
from components.formats.scenarios import load, save, write_query
from components.teaching.course import LESSONS, own_settings
from engine.experiments.booms import on_both_grids
from engine.experiments.study import Study, parameters_of
from pages.server.neighbours import guesses
from pages.server.requests import PageRequest
from pages.server.site import OPTIONS

PIN = "pin1=name%3DMild%26theta%3D0.5"


def nodes(asked):
    """Of the current economy, the one before the what-if, and each pin."""
    return [parameters_of(case).macro_nodes for case in asked.cases]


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
        (f"rho_a=0.98&{PIN}%26rho_a%3D0.97&v=3", [9, 9, 9]),
        (f"grid=paper&rho_a=0.98&{PIN}%26rho_a%3D0.98%26grid%3Dfine&v=3", [5, 5, 9]),
        ("rho_a=0.97&v=4", [11, 9]),
        ("rho_a=0.97&n_a=auto&v=2", [11, 9]),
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
    [(2, "", [5, 5]), (2, "n_a=3&v=2", [3, 3]), (3, "", [9, 5]), (4, "n_a=5&v=4", [5, 5])],
)
def test_the_question_and_the_answer_of_a_lesson_that_ends_on_the_papers_grid(
    version, link, expected
):
    written = LESSONS["the-paper"].model_copy(update={"version": version})
    lesson, values = Lesson.unpacked(written.packed()), PageRequest.read("/lessons", link).values
    (number,) = (at for at, one in enumerate(lesson.steps, 1) if "grid" in one.settings)
    step = lesson.step(number, values)
    states = [own_settings(settings, values) for settings in (step.start, step.settings)]
    assert [parameters_of(state).grid for state in states] == ["fine", "paper"]
    assert [parameters_of(state).macro_nodes for state in states] == expected


def test_an_automatic_setting_is_no_change_and_is_recorded_as_automatic():
    asked = PageRequest.read("/", "n_a=auto&largest_start=auto&v=4")
    record = asked.record(View(blocks=[], warnings=[]))
    assert (asked.name, write_query(asked.values)) == ("2021 estimates", "v=4")
    command, _ = reproduce("nonlinearity", asked.values).listings.values()
    assert command == "credit-cycles run nonlinearity"
    recorded = dict(word.split("=") for word in record.parameters.split())
    assert (recorded["n_a"], recorded["smallest_loan"]) == ("auto", "auto")
    assert parameters_of(recorded).as_dict() == parameters_of({}).as_dict()
    assert changes({}, {"largest_start": 4}) == ["automatic largest restart"]
    assert changes({"n_a": 5}, {}) == ["nodes of macro productivity 5"]


def test_a_control_is_told_what_automatic_would_be():
    fine, paper = (
        PageRequest.read("/", f"largest_start=4&grid={g}&v=4") for g in ("fine", "paper")
    )
    assert fine.automatic["largest_start"] == pytest.approx(2.78, abs=0.005)
    assert paper.automatic == {"n_a": 5, "largest_start": 7.5, "smallest_loan": 0.75}


def test_the_default_is_the_usual_size_so_its_neighbours_are_guessed():
    values = PageRequest.read("/", "").values
    assert parameters_of(values).grid_size == 1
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
    assert [(p.grid, p.macro_nodes) for p in on_both_grids(study.parameters)] == expected
