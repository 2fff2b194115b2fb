"""Exercises. Their answers are stored with them, and the tests recompute each one."""

from collections.abc import Iterator

from pydantic import TypeAdapter

from components.drawing.blocks import Button, Prose
from components.drawing.wording import number
from components.formats.json_files import Part, SettingValues
from components.teaching.course import FOLDER, Course
from engine.experiments.summaries import SUMMARIES


class Exercise(Part):
    title: str
    question: str
    settings: SettingValues
    page: str
    """Where the answer can be read, at those settings."""
    measure: str
    answer: float
    why: str
    """The answer in words, with its size in place of {size}."""

    @property
    def size(self) -> str:
        summary = SUMMARIES[self.measure]
        return number(abs(self.answer), summary.digits, summary.unit)


EXERCISES = TypeAdapter(list[Exercise]).validate_json((FOLDER / "exercises.json").read_bytes())


def exercises(course: Course) -> Iterator[Prose]:
    how = (
        "Each exercise starts from the estimates of the 2021 paper. Think about it first. Its "
        "button then sets the controls, and opens the page on which you can read the result."
    )
    yield Prose(id="exercises", title="Test yourself with an exercise", paragraphs=[how])
    for index, exercise in enumerate(EXERCISES, 1):
        check = Button(
            label=f"Check it on “{course.pages[exercise.page].name}”",
            changes=course.set_controls(exercise.settings) | {"n_a": None},
            path=exercise.page,
        )
        yield Prose(
            id=f"exercise-{index}",
            title=f"{index}. {exercise.title}",
            paragraphs=[exercise.question],
            answer=exercise.why.format(size=exercise.size),
            buttons=[check],
            width="half",
        )
