"""The lessons that come with the dashboard, and what it takes to set the controls for a step."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from components.lessons import LONGEST_PACKED, MOST_CHOICES, MOST_STEPS, Lesson, Step
from components.scenarios import as_text
from engine.parameters import GRID_SIZES
from engine.settings import Choice, Count, Settings, Text, declare
from engine.study import Frame
from pages.topics import TOPICS

FOLDER = Path(__file__).parent

SOURCES = {page.path: page for pages in TOPICS.values() for page in pages if not page.slow}
"""The pages from which a step may take its chart."""

SOURCE_OPTIONS = tuple(dict.fromkeys(g for page in SOURCES.values() for g in page.settings))

Changes = dict[str, str | float | None]


def checked(lesson: Lesson) -> Lesson:
    return lesson.checked({path: page.settings for path, page in SOURCES.items()})


LESSONS = {
    name: checked(Lesson.read((FOLDER / f"{name}.json").read_bytes()))
    for name in ("overreaction", "pricing", "fragile-booms", "firms-and-lenders", "crisis")
}


@dataclass(frozen=True, kw_only=True)
class LessonOptions(Settings):
    lesson: str = declare(
        "none",
        Choice(
            label="Lesson",
            meaning="The lesson that is open.",
            options={"none": "None", "own": "Your own"} | {n: a.title for n, a in LESSONS.items()},
        ),
    )
    step: int = declare(1, Count(label="Step", meaning="Its step.", low=1, high=MOST_STEPS))
    guess: int = declare(
        0, Count(label="Prediction", meaning="0 until one is made.", low=0, high=MOST_CHOICES)
    )
    own_lesson: str = declare(
        "", Text(label="Your own lesson", meaning="Its file, packed.", longest=LONGEST_PACKED)
    )


def set_controls(settings: Mapping[str, object]) -> Changes:
    """Changes that leave just `settings` in force. Naming a preset clears the parameters."""
    cleared = dict.fromkeys(
        [*Frame.declared(), "grid", *(n for g in SOURCE_OPTIONS for n in g.declared())]
    )
    return {**cleared, **{name: as_text(value) for name, value in settings.items()}}


def asking(name: str, number: int, step: Step) -> Changes:
    before = {"grid": step.settings["grid"]} if step.before is None else step.before
    return set_controls(before) | {"lesson": name, "step": number, "guess": None}


def own_settings(step: Step, values: Mapping[str, object]) -> dict[str, object]:
    """What the controls hold just after a prediction. The reader's numbers of nodes stay."""
    return {name: values[name] for name in GRID_SIZES if name in values} | dict(step.settings)
