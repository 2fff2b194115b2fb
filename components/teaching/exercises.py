"""Exercises. Their answers are stored with them, and the tests recompute each one."""

from collections.abc import Iterator

from pydantic import TypeAdapter

from components.drawing.blocks import Prose
from components.drawing.wording import number
from components.formats.json_files import Part, SettingValues
from components.teaching.course import FOLDER
from engine.experiments.summaries import SUMMARIES


class Exercise(Part):
    title: str
    question: str
    settings: SettingValues
    measure: str
    answer: float
    why: str


EXERCISES = TypeAdapter(list[Exercise]).validate_json((FOLDER / "exercises.json").read_bytes())


def exercises() -> Iterator[Prose]:
    for index, exercise in enumerate(EXERCISES, 1):
        summary = SUMMARIES[exercise.measure]
        yield Prose(
            id=f"exercise-{index}",
            title=f"{index}. {exercise.title}",
            paragraphs=[exercise.question],
            answer=f"{number(exercise.answer, summary.digits, summary.unit)}. {exercise.why}",
            width="half",
        )
