"""A problem set: its questions, and how each answer is read off the page that shows it.

Answers are taken from the very blocks that are published, so a key cannot differ from its site.
"""

import hashlib
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal, InvalidOperation
from string import ascii_lowercase

from components.drawing.blocks import Block, Button, KeyNumbers, Prose, Table, View
from components.drawing.wording import number
from components.teaching.exercises import VARIANTS

PATH = "/exercises"

Shown = Callable[[Block], str | None]
"""A number as a block prints it, if this is the block that does."""


def _average(label: str) -> Shown:
    def shown(block: Block) -> str | None:
        tiles = block.numbers if isinstance(block, KeyNumbers) else []
        return next((number(n.value, n.digits) for n in tiles if n.label.startswith(label)), None)

    return shown


def _response(column: int) -> Shown:
    def shown(block: Block) -> str | None:
        if isinstance(block, Table) and block.id == "responses-by-prior":
            return block.texts[0][column]
        return None

    return shown


@dataclass(frozen=True)
class Answer:
    value: Decimal
    tolerance: Decimal

    def __sub__(self, other: "Answer") -> "Answer":
        return Answer(self.value - other.value, self.tolerance + other.tolerance)


def _read(shown: Shown, view: View) -> Answer | None:
    """The tolerance is one unit of the last digit that is printed."""
    text = next(filter(None, map(shown, view.blocks)), "")
    try:
        value = Decimal(text.replace("−", "-").replace(",", ""))
    except InvalidOperation:
        return None
    return Answer(value, Decimal(1).scaleb(int(value.as_tuple().exponent)))


@dataclass(frozen=True)
class Question:
    heading: str
    """Of its column in the key."""
    text: str
    shown: Shown
    is_a_change: bool = False
    """The answer is this economy's number less that of the starting economy."""

    def answer(self, view: View, start: View) -> Answer | None:
        now, before = _read(self.shown, view), _read(self.shown, start)
        if self.is_a_change:
            return now - before if now and before else None
        return now


@dataclass(frozen=True)
class Problem:
    title: str
    path: str
    of_beliefs: bool
    """Whether its variants change beliefs, or else a cost or a policy, where the site has both."""
    setting: str
    where: str
    questions: tuple[Question, ...]
    discussion: str


_DEFAULTS, _SPREAD, _DEBT = map(_average, ("Firms that default", "Mean spread", "Debt over"))
_AVERAGES = "The long-run averages are in the row of large numbers below the charts."

PROBLEMS = (
    Problem(
        "Beliefs and the price of credit",
        "/",
        True,
        "Firms borrow against the future that they expect, and lenders charge for the defaults "
        "that they expect.",
        _AVERAGES,
        (
            Question("Default rate, %", "What percentage of firms default in a year?", _DEFAULTS),
            Question("Mean spread, %", "What is the mean spread, in percent?", _SPREAD),
            Question(
                "Change in the mean spread, points",
                "By how many percentage points has the mean spread changed from the starting "
                "economy?",
                _SPREAD,
                is_a_change=True,
            ),
        ),
        "Compare the spread with the default rate. Who bears the cost of any mistaken beliefs in "
        "this economy, firms or their lenders?",
    ),
    Problem(
        "The same bad year, after a boom and after a slump",
        "/nonlinearity",
        True,
        "The same fall in productivity can follow a good year or a bad one, and investment need "
        "not respond to both alike.",
        "Unfold the table “Investment's response in percent, by last year's shock”, and use its "
        "first row. The slump is the most negative shock, and the boom the most positive.",
        (
            Question(
                "Response after a slump, %",
                "How does investment respond after the slump, in percent?",
                _response(2),
            ),
            Question(
                "Response after a boom, %",
                "How does it respond after the boom, in percent?",
                _response(-1),
            ),
            Question(
                "Change in the gap, points",
                "The table's gap measures how much more fragile a boom is than a slump. By how "
                "many points has it changed from the starting economy?",
                _response(1),
                is_a_change=True,
            ),
        ),
        "What do firms and lenders expect at the end of the boom, and how does that account for "
        "your gap?",
    ),
    Problem(
        "How much do firms borrow?",
        "/",
        False,
        "A firm weighs the advantages of debt against the risk of a costly default.",
        _AVERAGES,
        (
            Question("Debt over capital, %", "What is debt, as a percentage of capital?", _DEBT),
            Question(
                "Change in debt over capital, points",
                "By how many percentage points has that changed from the starting economy?",
                _DEBT,
                is_a_change=True,
            ),
            Question(
                "Change in the default rate, points",
                "By how many percentage points has the default rate changed?",
                _DEFAULTS,
                is_a_change=True,
            ),
        ),
        "Which side of the firm's trade-off does the change act on? Must more debt always mean "
        "more defaults?",
    ),
    Problem(
        "What makes a boom safer?",
        "/nonlinearity",
        False,
        "A policymaker would like a bad year to do less harm when it follows a boom.",
        "Use the first row of the same table as before, “Investment's response in percent, by "
        "last year's shock”.",
        (
            Question(
                "Response after a boom, %",
                "How does investment respond to the bad year after the boom, in percent?",
                _response(-1),
            ),
            Question(
                "Change in the response after a boom, points",
                "By how many percentage points has that response changed from the starting "
                "economy?",
                _response(-1),
                is_a_change=True,
            ),
        ),
        "Is the boom safer? What else would you need to know before you called this economy a "
        "better one?",
    ),
)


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
    return Prose(
        id="exercises",
        title="Find your variant of the problem set",
        paragraphs=[how],
        buttons=[Button(label="Open the problem set", changes={}, path=path)] if path else numbers,
    )


def sheet(variant: int, problems: Sequence[Posed]) -> Iterator[Prose]:
    how = [
        "The starting economy is the one at which this site opens. Each problem changes it, and "
        "asks what follows. Predict the direction first, and then use the problem's buttons to "
        "open the two economies. Your browser's Back button returns here.",
        "Give each number to the digits that the page shows, with its sign. A change is the new "
        "number less the starting economy's, which you should read on its own page. If a page "
        "shows a yellow warning, say so in your answer.",
    ]
    yield Prose(
        id="exercises",
        title=f"This is variant {variant} of the problem set",
        paragraphs=how,
        buttons=[Button(label="Choose another variant", changes={"variant": None})],
    )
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
