"""The problem set of `problems.json`, and how each answer is read off the page that shows it.

Answers are taken from the very blocks that are published, so a key cannot differ from its site.
"""

import hashlib
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal, InvalidOperation
from string import ascii_lowercase

from pydantic import TypeAdapter

from components.charts.shapes import note
from components.drawing.blocks import Button, KeyNumbers, Prose, Table, View
from components.drawing.wording import number
from components.formats.json_files import Part
from components.teaching.course import FOLDER
from components.teaching.exercises import VARIANTS

PATH = "/exercises"

_TILES = {
    "default_rate": "Firms that default",
    "mean_spread": "Mean spread",
    "leverage": "Debt over",
}
"""The numbers that are read off the story's tiles, and how the label of each begins."""
_CELLS = {
    "gap": ("responses-by-prior", 1),
    "after_slump": ("responses-by-prior", 2),
    "after_boom": ("responses-by-prior", -1),
    "lost_in_the_boom": ("with-and-without", 1),
    "smaller_fall": ("with-and-without", 3),
}
"""The numbers that are read off the first row of a table: the table's id, and the column."""


def _printed(name: str, view: View) -> str:
    """A number as the page prints it, or nothing if it does not."""
    for block in view.blocks:
        if name in _CELLS and isinstance(block, Table) and block.id == _CELLS[name][0]:
            return block.texts[0][_CELLS[name][1]]
        if name in _TILES and isinstance(block, KeyNumbers):
            tile = next(one for one in block.numbers if one.label.startswith(_TILES[name]))
            return number(tile.value, tile.digits)
    return ""


@dataclass(frozen=True)
class Answer:
    value: Decimal
    tolerance: Decimal

    def __sub__(self, other: "Answer") -> "Answer":
        return Answer(self.value - other.value, self.tolerance + other.tolerance)


def _read(name: str, view: View) -> Answer | None:
    """The tolerance is one unit of the last digit that is printed."""
    try:
        value = Decimal(_printed(name, view).replace("−", "-").replace(",", ""))
    except InvalidOperation:
        return None
    return Answer(value, Decimal(1).scaleb(int(value.as_tuple().exponent)))


class Question(Part):
    heading: str
    """Of its column in the key."""
    text: str
    number: str
    """Its name in `_TILES` or in `_CELLS`."""
    is_a_change: bool = False
    """The answer is this economy's number less that of the starting economy."""

    def answer(self, view: View, start: View) -> Answer | None:
        """The answer as the page `view` prints it, or None if it prints none."""
        now, before = _read(self.number, view), _read(self.number, start)
        if self.is_a_change:
            return now - before if now and before else None
        return now


class Problem(Part):
    title: str
    path: str
    of_beliefs: bool
    """Whether its variants change beliefs, or else a cost or a policy, where the site has both."""
    setting: str
    where: str
    questions: tuple[Question, ...]
    discussion: str


PROBLEMS = TypeAdapter(list[Problem]).validate_json((FOLDER / "problems.json").read_bytes())


@dataclass(frozen=True)
class Posed:
    """A problem in one economy. Only `economy` and `buttons` are published."""

    problem: Problem
    economy: str
    """How it differs from the starting economy, in words."""
    buttons: list[Button]
    answers: list[Answer]
    warnings: list[str]


@dataclass(frozen=True)
class Variant:
    link: str
    """From the site's own address."""
    problems: Sequence[Posed]


def _digest(text: str) -> int:
    return int.from_bytes(hashlib.sha256(text.encode()).digest())


def variant_of(student_id: str) -> int:
    """The number of a student's variant, from 1, which depends on nothing but the id."""
    return _digest(student_id) % VARIANTS + 1


def dealt(cases: Sequence[Posed], variant: int) -> Posed:
    """Cases are dealt like cards: each comes up once before they are all shuffled again."""
    deal, place = divmod(variant - 1, len(cases))
    return sorted(cases, key=lambda c: _digest(f"{deal} {c.problem.title} {c.economy}"))[place]


def invitation(path: str = "") -> Prose:
    """The numbers to choose from or, on another page, a button that leads to them at `path`."""
    how = (
        "Your lecturer has given you a number, or a link that includes it. Each number has its own "
        "version of the problems, so make sure that you answer yours."
    )
    numbers = [Button(label=str(n), changes={"variant": n}) for n in range(1, VARIANTS + 1)]
    buttons = [Button(label="Open the problem set", changes={}, path=path)] if path else numbers
    return note("exercises", "Find your variant of the problem set", how, buttons=buttons)


def sheet(variant: int, problems: Sequence[Posed]) -> Iterator[Prose]:
    """The blocks that set one variant's problems."""
    how = [
        "The starting economy is the one at which this site opens. Each problem changes it, and "
        "asks what follows. Predict the direction first, and then use the problem's buttons to "
        "open the two economies. Your browser's Back button returns here.",
        "Give each number to the digits that the page shows, with its sign. A change is the new "
        "number less the starting economy's, which you should read on its own page. If a page "
        "shows a yellow warning, say so in your answer.",
    ]
    other = Button(label="Choose another variant", changes={"variant": None})
    yield note("exercises", f"This is variant {variant} of the problem set", *how, buttons=[other])
    for index, posed in enumerate(problems, 1):
        problem = posed.problem
        parts = [*(question.text for question in problem.questions), problem.discussion]
        yield Prose(
            id=f"exercise-{index}",
            title=f"{index}. {problem.title}",
            paragraphs=[
                f"{problem.setting} Consider the economy with {posed.economy}.",
                *(f"({a}) {part}" for a, part in zip(ascii_lowercase, parts, strict=False)),
                problem.where,
            ],
            buttons=posed.buttons,
            width="half",
        )
