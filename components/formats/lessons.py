"""The format of a lesson. docs/reference/formats.md describes it."""

import base64
import math
import re
import zlib
from collections.abc import Iterable, Mapping
from typing import Annotated, Self

from pydantic import Field

from components.drawing.wording import number
from components.formats.defaults import BY_VERSION, with_nodes
from components.formats.json_files import LARGEST_FILE, JsonFile, Part, SettingValues
from components.formats.links import read_settings
from engine.base.errors import InvalidInput, quoted
from engine.base.settings import Settings
from engine.experiments.study import Study, parameters_of
from engine.experiments.summaries import SUMMARIES

MOST_STEPS, MOST_CHOICES = 30, 6
LONGEST_PACKED = 12_000

_PLACEHOLDER = re.compile(r"\{(before:)?(\w+)\}")

Line = Annotated[str, Field(min_length=1, max_length=200)]
Paragraph = Annotated[str, Field(min_length=1, max_length=2000)]


def measured(study: Study, name: str) -> str:
    summary = SUMMARIES[name]
    return number(summary.measure(study), summary.digits, summary.unit)


class Prediction(Part):
    text: Line
    below: float | None = None
    explained: bool = False
    """The explanation was written for this outcome, and is withheld from any other."""


class Step(Part):
    question: Paragraph
    before: SettingValues | None = None
    measure: str
    choices: list[Prediction] = Field(min_length=2, max_length=MOST_CHOICES)
    settings: SettingValues = Field(default_factory=dict)
    page: str
    chart: str
    explanation: Paragraph

    @property
    def start(self) -> SettingValues:
        """The settings under which the question is asked."""
        shared = {name: self.settings[name] for name in BY_VERSION[1] if name in self.settings}
        return shared if self.before is None else self.before

    def outcome(self, study: Study) -> Prediction | None:
        """The prediction that the live result bears out."""
        value = SUMMARIES[self.measure].measure(study)
        fitting = (one for one in self.choices if one.below is None or value < one.below)
        return None if math.isnan(value) else next(fitting)

    def explains(self, outcome: Prediction | None) -> bool:
        marked = any(choice.explained for choice in self.choices)
        return outcome is not None and (outcome.explained or not marked)

    def explain(self, study: Study, before: Study) -> str:
        """`before` is the economy in which the question was asked."""
        return _PLACEHOLDER.sub(
            lambda found: measured(before if found[1] else study, found[2]), self.explanation
        )

    def check(self, pages: Mapping[str, Iterable[type[Settings]]]) -> None:
        if self.page not in pages:
            raise InvalidInput(f"The page is one of {', '.join(pages)}, not {quoted(self.page)}.")
        for name in (self.measure, *(name for _, name in _PLACEHOLDER.findall(self.explanation))):
            if name not in SUMMARIES:
                raise InvalidInput(f"The numbers are {', '.join(SUMMARIES)}, not {quoted(name)}.")
        *limits, last = (choice.below for choice in self.choices)
        if last is not None or limits != sorted({low for low in limits if low is not None}):
            raise InvalidInput("Each choice but the last needs a “below”, in rising order.")
        groups = [group for options in pages.values() for group in options]
        for settings in (self.settings, self.before or {}):
            parameters_of(with_nodes(read_settings(settings, groups, ())))


class Lesson(JsonFile):
    KIND = "lesson"

    title: Line
    steps: list[Step] = Field(min_length=1, max_length=MOST_STEPS)

    def step(self, number: int, chosen: Mapping[str, float] | None = None) -> Step:
        """Counting from 1, with the settings that this lesson's version implies.

        A number of nodes that the user has `chosen` takes the place of one that is only implied.
        """
        step, own = self.steps[number - 1], chosen or {}
        implied: SettingValues = {
            name: own.get(name, value) for name, value in BY_VERSION[self.version].items()
        }
        before = None if step.before is None else implied | step.before
        return step.model_copy(update={"before": before, "settings": implied | step.settings})

    def checked(self, pages: Mapping[str, Iterable[type[Settings]]]) -> Self:
        """`pages` gives the options of each page from which a step may take its chart."""
        for index in range(1, len(self.steps) + 1):
            try:
                self.step(index).check(pages)
            except InvalidInput as problem:
                raise InvalidInput(f"Step {index} of this lesson: {problem}") from None
        return self

    def packed(self) -> str:
        """The lesson as it travels in a link."""
        compact = self.model_dump_json(exclude_defaults=True).encode()
        text = base64.urlsafe_b64encode(zlib.compress(compact, 9)).decode()
        if len(text) > LONGEST_PACKED:
            raise InvalidInput("This lesson is too long to travel in a link. Split it in two.")
        return text

    @classmethod
    def unpacked(cls, text: str) -> Self:
        try:
            content = zlib.decompressobj().decompress(
                base64.urlsafe_b64decode(text), LARGEST_FILE + 1
            )
        except (ValueError, zlib.error):
            raise InvalidInput("The lesson in this link is damaged, or cut short.") from None
        return cls.read(content)
