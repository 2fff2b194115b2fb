"""The lessons that come with the dashboard, and what it takes to set the controls for a step."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from components.drawing.blocks import Changes
from components.formats.lessons import LONGEST_PACKED, MOST_CHOICES, MOST_STEPS, Lesson, Step
from components.formats.links import as_text, in_full
from components.page import Page
from engine.base.settings import Settings, Text, choice, count, declare
from engine.experiments.study import SharedOptions
from engine.model.parameters import GRID_SIZES

FOLDER = Path(__file__).parent


NO_GUESS = MOST_CHOICES + 1
"""The answer is shown, and no prediction was made."""

LONG_LESSON = "the-paper"
SHORT_LESSONS = ("overreaction", "pricing", "firms-and-lenders", "busts", "surprises")

LESSONS = {
    name: Lesson.read((FOLDER / f"{name}.json").read_bytes())
    for name in (LONG_LESSON, *SHORT_LESSONS)
}


@dataclass(frozen=True, kw_only=True)
class LessonOptions(Settings):
    lesson: str = choice(
        "none",
        "Lesson",
        "The lesson that is open.",
        {"none": "None", "own": "Your own"} | {n: a.title for n, a in LESSONS.items()},
    )
    step: int = count(1, "Step", "After the last comes the end.", (1, MOST_STEPS + 1, 1))
    guess: int = count(0, "Prediction", "0 until the answer is shown.", (0, NO_GUESS, 1))
    own_lesson: str = declare(
        "", Text(label="Your own lesson", meaning="Its file, packed.", longest=LONGEST_PACKED)
    )


class Course:
    """Lessons that may take their charts from `pages`."""

    def __init__(self, *pages: Page) -> None:
        self.pages = {page.path: page for page in pages}
        self.options = tuple(dict.fromkeys(group for page in pages for group in page.settings))

    def checked(self, lesson: Lesson) -> Lesson:
        return lesson.checked(self.pages)

    def set_controls(self, settings: Mapping[str, object]) -> Changes:
        """Changes that leave just `settings` in force. Naming a preset clears the parameters."""
        names = [*SharedOptions.declared(), *(n for one in self.options for n in one.declared())]
        return {**dict.fromkeys([*names, "grid"]), **{n: as_text(v) for n, v in settings.items()}}

    def is_at(self, values: Mapping[str, object], settings: Mapping[str, object]) -> bool:
        """Whether the controls are where `set_controls(settings)` would leave them."""
        wanted = own_settings(settings, values)
        return in_full(values, self.options) == in_full(wanted, self.options)

    def asking(self, name: str, number: int, step: Step) -> Changes:
        """The changes that open a step of the lesson `name`."""
        return self.set_controls(step.start) | {"lesson": name, "step": number, "guess": None}

    def answering(self, number: int, step: Step, guess: int = NO_GUESS) -> Changes:
        """The changes that show a step's answer, after the prediction `guess`."""
        return self.set_controls(step.settings) | {"step": number, "guess": guess}

    def ending(self, lesson: Lesson) -> Changes:
        """The changes that lead to the lesson's last screen."""
        return self.set_controls({}) | {"step": len(lesson.steps) + 1, "guess": None}


def own_settings(settings: Mapping[str, object], values: Mapping[str, object]) -> dict[str, object]:
    """What the controls hold once they are set to `settings`. Chosen numbers of nodes stay."""
    return {**{name: values[name] for name in GRID_SIZES if name in values}, **settings}
