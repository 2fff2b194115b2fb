"""Exercises. Their answers are stored with them, and the tests recompute each one."""

from collections.abc import Iterator
from dataclasses import dataclass

from pydantic import TypeAdapter

from components.drawing.blocks import Button, Prose
from components.drawing.wording import number
from components.formats.json_files import Part, SettingValues
from components.teaching.course import FOLDER, Course
from engine.base.settings import Settings, count
from engine.experiments.summaries import SUMMARIES

VARIANTS = 40
"""Of a problem set. Another number would give most students another variant."""


@dataclass(frozen=True, kw_only=True)
class ExerciseOptions(Settings):
    variant: int = count(
        0, "Variant", "Of the problem set on a published site, or 0 for none.", (0, VARIANTS, 1)
    )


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
        """The answer without its sign, in writing."""
        summary = SUMMARIES[self.measure]
        return number(abs(self.answer), summary.digits, summary.unit)


EXERCISES = TypeAdapter(list[Exercise]).validate_json((FOLDER / "exercises.json").read_bytes())


def is_of_the_exercises(block_id: str) -> bool:
    return block_id == "exercises" or block_id.startswith("exercise-")


def exercises(course: Course, variant: int = 0) -> Iterator[Prose]:
    """The blocks of all the exercises, after a notice if a `variant` was asked for in vain."""
    if variant:
        elsewhere = (
            f"Your link asks for variant {variant} of a problem set. Problem sets are only on the "
            "site that your lecturer published, so ask for its address. The exercises below are "
            "for practice, and are the same for everyone."
        )
        yield Prose(id="no-variant", title="Your problem set is not here", paragraphs=[elsewhere])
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
