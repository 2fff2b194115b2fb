"""The format of a lesson. docs/reference/formats.md describes it."""

import base64
import math
import re
import zlib
from collections.abc import Callable, Mapping
from typing import Annotated, Any, Self

from pydantic import BeforeValidator, Field

from components.drawing.maths import MARKED, marked, unmarked
from components.drawing.wording import number
from components.formats.defaults import (
    BY_VERSION,
    EARLIER_RULE,
    FORMAT_VERSION,
    implied,
    page_today,
)
from components.formats.json_files import LARGEST_FILE, JsonFile, Part, Place, SettingValues, spelt
from components.formats.links import read_settings
from components.page import Page
from engine.base.errors import InvalidInput, quoted
from engine.base.settings import AUTOMATIC
from engine.experiments.crisis_targets import CrisisOptions
from engine.experiments.study import Study, parameters_of
from engine.experiments.summaries import SUMMARIES

MOST_STEPS, MOST_CHOICES = 30, 6
LONGEST_PACKED = 12_000

_WITH_SLIDES = 3
"""The first version in which a step may ask nothing, and a text may hold maths."""

_PLACEHOLDER = re.compile(rf"{MARKED.pattern}|\{{(?P<before>before:)?(?P<name>\w+)\}}", re.S)
"""It also matches a whole formula, whose braces are LaTeX's."""

_OF_A_QUESTION = ("question", "measure", "choices", "page", "chart", "explanation")

_GROWTH_CHARTS = ("log_a", "output", "investment", "new_debt", "forecast")
_SPLIT_CHARTS = {
    **dict.fromkeys(("split-rollover_spread", "split-issue_spread"), "split"),
    **{f"split-{name}": "split-investment" for name in _GROWTH_CHARTS[1:]},
}
"""Lessons of earlier versions may name these parts of the crisis page's charts."""

Line = Annotated[str, Field(min_length=1, max_length=200)]
Paragraph = Annotated[str, Field(min_length=1, max_length=2000)]
Paragraphs = Annotated[
    list[Paragraph],
    BeforeValidator(lambda given: [given] if isinstance(given, str) else given),
    Field(max_length=8),
]


def measured(study: Study, name: str) -> str:
    """The summary number `name`, written with its digits and its unit."""
    summary = SUMMARIES[name]
    return number(summary.measure(study), summary.digits, summary.unit)


def _filled(text: str, study: Study, before: Study) -> str:
    """`text` with its live numbers. `before` is the economy in which the question was asked."""

    def value(found: re.Match[str]) -> str:
        name = found["name"]
        return measured(before if found["before"] else study, name) if name else found[0]

    return _PLACEHOLDER.sub(value, text)


class Prediction(Part):
    text: Line
    below: float | None = None
    explained: bool = False
    """The explanation was written for this outcome, and is withheld from any other."""


class Step(Part):
    """A question about a chart; or, with no `question`, a slide: `text`, a chart, or both."""

    title: Line | None = None
    text: Paragraphs = Field(default_factory=list)
    question: Paragraph = ""
    before: SettingValues | None = None
    measure: str = ""
    choices: list[Prediction] = Field(default_factory=list, max_length=MOST_CHOICES)
    settings: SettingValues = Field(default_factory=dict)
    page: str = ""
    chart: str = ""
    explanation: Paragraph = ""

    @property
    def start(self) -> SettingValues:
        """The settings under which the question is asked, or the slide is shown."""
        if not self.question:
            return self.settings
        shared = {name: self.settings[name] for name in BY_VERSION[1] if name in self.settings}
        return shared if self.before is None else self.before

    def outcome(self, study: Study) -> Prediction | None:
        """The prediction that the live result bears out."""
        value = SUMMARIES[self.measure].measure(study)
        fitting = (one for one in self.choices if one.below is None or value < one.below)
        return None if math.isnan(value) else next(fitting)

    def explains(self, outcome: Prediction | None) -> bool:
        """Whether the explanation was written for this outcome."""
        marked = any(choice.explained for choice in self.choices)
        return outcome is not None and (outcome.explained or not marked)

    def explain(self, study: Study, before: Study) -> str:
        """`before` is the economy in which the question was asked."""
        return _filled(self.explanation, study, before)

    def tell(self, study: Study) -> list[str]:
        """A slide's paragraphs, with their live numbers."""
        return [_filled(paragraph, study, study) for paragraph in self.text]

    def reworded(self, change: Callable[[str], str]) -> Self:
        """With `change` made to everything that the author wrote for the class to read."""
        return self.but(
            title=self.title and change(self.title),
            text=[*map(change, self.text)],
            question=change(self.question),
            choices=[one.but(text=change(one.text)) for one in self.choices],
            explanation=change(self.explanation),
        )

    def with_defaults(self, defaults: SettingValues) -> Self:
        """With `defaults` for whatever its settings leave out, in the question and the answer."""
        before = None if self.before is None else defaults | self.before
        return self.but(before=before, settings=defaults | self.settings)

    def chart_today(self) -> Self:
        """With the page and the chart that have taken in the one that an earlier version named."""
        chart = _SPLIT_CHARTS.get(self.chart, self.chart)
        if self.page == "/crisis" and chart in _GROWTH_CHARTS:
            episodes = map(CrisisOptions.pick, (self.settings, self.start))
            short = [len(episode.period_names) <= 3 for episode in episodes]
            # A short episode and a long one have no chart of growth in common.
            chart = "outcomes" if all(short) else "spread" if any(short) else chart
        return self.but(page=page_today(self.page), chart=chart)

    def check(self, pages: Mapping[str, Page]) -> None:
        """Raise `InvalidInput` unless the step can be shown with a chart of these `pages`."""
        if self.question:
            self._check_question()
        else:
            self._check_slide()
        texts = (self.explanation, *self.text)
        live = (found["name"] for text in texts for found in _PLACEHOLDER.finditer(text))
        for name in filter(None, (self.measure, *live)):
            if name not in SUMMARIES:
                raise InvalidInput(f"The numbers are {', '.join(SUMMARIES)}, not {quoted(name)}.")
        if self.page and self.page not in pages:
            raise InvalidInput(f"The page is one of {', '.join(pages)}, not {quoted(self.page)}.")
        groups = dict.fromkeys(group for page in pages.values() for group in page.settings)
        for settings in (self.settings, self.start):
            values = read_settings(settings, groups, ())
            parameters_of(values)
            if self.page:
                self._check_chart(pages[self.page], Study(values))

    def _check_question(self) -> None:
        for name in _OF_A_QUESTION:
            if not getattr(self, name):
                raise InvalidInput(f"A step with a question also needs its “{name}”.")
        if self.text:
            raise InvalidInput("A step has a “question” or a “text”, and not both.")
        if len(self.choices) < 2:
            raise InvalidInput("A question needs at least two choices.")
        *limits, last = (choice.below for choice in self.choices)
        if last is not None or limits != sorted({low for low in limits if low is not None}):
            raise InvalidInput("Each choice but the last needs a “below”, in rising order.")

    def _check_slide(self) -> None:
        for name in ("before", "measure", "choices", "explanation"):
            if getattr(self, name) not in (None, "", []):
                raise InvalidInput(f"A step with “{name}” also needs its “question”.")
        if bool(self.page) != bool(self.chart):
            raise InvalidInput("A step names both a “page” and a “chart”, or neither.")
        if not (self.title or self.text or self.chart):
            raise InvalidInput("A step needs a “question”, a “text” or a “chart”.")

    def _check_chart(self, page: Page, study: Study) -> None:
        if self.chart not in (names := list(page.charts(study))):
            raise InvalidInput(
                f"At this step's settings, the charts of {page.path} are {', '.join(names)}, not "
                f"{quoted(self.chart)}."
            )


class Lesson(JsonFile):
    KIND = "lesson"

    title: Line
    steps: list[Step] = Field(min_length=1, max_length=MOST_STEPS)
    closing: Paragraphs = Field(default_factory=list)

    @classmethod
    def where(cls, place: Place) -> str:
        match place:
            case ("steps", int(index), *within):
                return f"Step {index + 1} of this lesson" + f", {spelt((*within,))}" * bool(within)
        return super().where(place)

    def step(self, number: int, chosen: Mapping[str, Any] | None = None) -> Step:
        """Counting from 1, with its maths marked and the settings that its version implies.

        An `n_a` among the user's `chosen` settings takes the place of one that is only implied.
        """
        step = self.steps[number - 1]
        found = implied(self.version, (step.before or {}) | step.settings)
        if chosen and "n_a" in chosen and "n_a" in BY_VERSION[self.version]:
            found["n_a"] = chosen["n_a"]
        step = step.with_defaults(found)
        step = step.chart_today() if self.version < FORMAT_VERSION else step
        return step.reworded(self._marked)

    def under_todays_rule(self) -> Self:
        """With the limits and the nodes that its version implies made automatic in every step."""
        auto: SettingValues = dict.fromkeys((*EARLIER_RULE, "n_a"), AUTOMATIC)
        if "n_a" not in BY_VERSION[self.version]:
            del auto["n_a"]

        return self.but(steps=[step.with_defaults(auto) for step in self.steps])

    def last_words(self) -> list[str]:
        """The closing paragraphs, with their maths marked."""
        return [*map(self._marked, self.closing)]

    def _marked(self, text: str) -> str:
        return marked(text) if self.version >= _WITH_SLIDES else unmarked(text)

    def checked(self, pages: Mapping[str, Page]) -> Self:
        """`pages` are those from which a step may take its chart. Nothing is solved."""
        try:
            for index, written in enumerate(self.steps):
                place: Place = ("steps", index)
                if self.version < _WITH_SLIDES and not written.question:
                    raise InvalidInput(f"A step with no “question” needs version {_WITH_SLIDES}.")
                self.step(index + 1).check(pages)
            place = ("closing",)
            self.last_words()
        except InvalidInput as problem:
            raise InvalidInput(f"{self.where(place)}: {problem}") from None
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
        """The lesson that `packed` wrote into a link."""
        try:
            content = zlib.decompressobj().decompress(
                base64.urlsafe_b64decode(text), LARGEST_FILE + 1
            )
        except (ValueError, zlib.error):
            raise InvalidInput("The lesson in this link is damaged, or cut short.") from None
        return cls.read(content)
