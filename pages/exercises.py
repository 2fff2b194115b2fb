"""Exercises. Their answers are stored with them, and the tests recompute each one."""

from pydantic import TypeAdapter

from components.drawing.blocks import Prose
from components.drawing.wording import number
from components.formats.json_files import Part, SettingValues
from components.page import Blocks, Page
from components.teaching.course import FOLDER
from engine.experiments.study import Study
from engine.experiments.summaries import SUMMARIES


class Exercise(Part):
    title: str
    question: str
    settings: SettingValues
    measure: str
    answer: float
    why: str


EXERCISES = TypeAdapter(list[Exercise]).validate_json((FOLDER / "exercises.json").read_bytes())


def blocks(study: Study) -> Blocks:
    for index, exercise in enumerate(EXERCISES, 1):
        summary = SUMMARIES[exercise.measure]
        yield Prose(
            id=f"exercise-{index}",
            title=f"{index}. {exercise.title}",
            paragraphs=[exercise.question],
            answer=f"{number(exercise.answer, summary.digits, summary.unit)}. {exercise.why}",
            width="half",
        )


PAGE = Page(
    path="/exercises",
    name="Exercises",
    summary="Can you predict the model? Each starts from the 2021 diagnostic preset.",
    blocks=blocks,
    instant=True,
    compares=False,
)
