"""The scorecard. It takes many solves, so `credit-cycles replicate` stores it."""

import json
from collections.abc import Callable, Sequence
from importlib.resources import files

from pydantic import TypeAdapter

from components.charts.shapes import aside, method, note, plotted
from components.drawing.blocks import Amount, Block, Chart, Link, Table
from components.drawing.layout import with_reason
from components.drawing.theme import Role
from components.drawing.wording import amount, listed, number
from components.formats.links import SHARED
from components.page import Blocks, Page
from engine.experiments.study import Study
from engine.replication.rounding import DRAWS
from engine.replication.row import CLOSE, VERDICTS, Range, Row, Verdict
from engine.replication.scorecard import Scorecard, counts, verdict_on
from pages import beliefs, booms, crisis, cycles, firms, market_wages

_ROLES: tuple[Role, ...] = ("rational lenders", "rational firms", "good", "bad")
_MODELS = {"nber2021": "2021", "nber2021-rational": "2021, rational", "aer2026": "2026"}
_PLURALS = ("reproduce", "depend on the grid", "depend on rounding", "do not reproduce")
_SOURCE = "Computed ahead by “credit-cycles replicate”, so the controls do not change it."

Linker = Callable[[Row], Link]

WHY = aside(
    "What the verdicts mean",
    "We solve the model at the published parameters, and set each number that the paper "
    f"prints beside ours. It reproduces if ours is within {CLOSE:.0%} of it.",
    "The paper lets firms choose among few levels of capital and debt, and lets a firm that "
    "has defaulted restart at the largest. A number depends on the grid if it reproduces so, "
    "but not with our finer levels and our lower limit on restarts.",
    "A few firms borrow into certain default, where any larger promise raises the same sum. In "
    "the authors' program, the computer's rounding picks among those loans. A number that "
    "turns on that pick depends on rounding: the model allows it, but does not predict it.",
)

METHOD = method(
    "How the verdicts are reached",
    f"A limit of {CLOSE:.0%} is harsh near zero, so a number also reproduces if ours is within "
    "its last printed digit. A correlation among firms may miss by three standard errors. A "
    "number depends on the grid only if our fine solution departs both from the paper's number "
    "and from ours on the paper's grid.",
    f"To see what rounding can do, we repeat the arithmetic {DRAWS} times, in the paper's "
    "sample sizes. Each time we nudge the inputs by a billionth, and sum the price of debt in "
    "one of two orders. A published number depends on rounding if it lies in the middle 95% of "
    "the results. Our own solver breaks such ties by taking the smallest debt.",
    "The authors have not published the routine behind Figures 3, 5 and 7. We infer that they "
    "plot the change in investment from the year before. Where the paper gives only words and "
    "a picture, the range in its column is our reading of them.",
    "We use the paper's own spread, that on new debt, wherever we can. The grid of the 2021 "
    "paper is not known, so that of the 2026 article stands in for it.",
)


def _tally(found: dict[Verdict, int]) -> str:
    words = dict(zip(VERDICTS, _PLURALS, strict=True))
    return listed([f"{n} {verdict if n == 1 else words[verdict]}" for verdict, n in found.items()])


def claims_table(card: Scorecard) -> Table:
    def tally(rows: Sequence[Row]) -> str:
        return f"{counts(rows)[verdict_on(rows)]} of {len(rows)}"

    verdicts = [verdict_on(rows) for rows in card.by_claim.values()]
    found = {verdict: verdicts.count(verdict) for verdict in VERDICTS if verdict in verdicts}
    return Table(
        id="claims",
        title=f"Of the paper's {len(verdicts)} claims, {_tally(found)}",
        columns=["Claim", "Verdict", "Numbers with that verdict"],
        rows=[
            [claim, verdict_on(rows).capitalize(), tally(rows)]
            for claim, rows in card.by_claim.items()
        ],
        caption="A claim gets the commonest verdict of the numbers behind it, "
        "or in a tie the worse.",
        source=_SOURCE,
        fixed=True,
    )


def verdicts_chart(card: Scorecard) -> Chart:
    total, sources = counts(card.rows), sorted({row.source for row in card.rows}, key=_natural)
    by_source = [counts(row for row in card.rows if row.source == name) for name in sources]
    places = [name.removeprefix("2021, ").split(", r")[0] for name in sources]
    return Chart(
        id="verdicts",
        title=f"Of the {len(card.rows)} numbers behind those claims, {_tally(total)}",
        source=_SOURCE,
        fixed=True,
        x_label="Where the number is printed",
        y_label="Published numbers",
        series=[
            plotted(name.capitalize(), role, places, [n.get(name, 0) for n in by_source], "bars")
            for name, role in zip(VERDICTS, _ROLES, strict=True)
        ],
    )


def _cell(value: float | Range | None, digits: int) -> Amount | str:
    if isinstance(value, tuple):
        return " to ".join(number(end, digits, exact=True) for end in value)
    return "" if value is None else amount(value, digits, exact=True)


def _evidence(index: int, claim: str, rows: Sequence[Row], link: Linker | None) -> Table:
    """A cause is spelt out once, under the table, and its rows carry its number."""
    gaps = [row for row in rows if row.verdict == "does not reproduce"]
    notes = {text: n for n, text in enumerate(dict.fromkeys(r.cause for r in gaps if r.cause), 1)}
    banded = any(row.band for row in rows)

    def verdict(row: Row) -> str:
        if row not in gaps:
            return row.verdict
        why = notes.get(row.cause) or ("outside the band" if row.band else "cause unknown")
        return f"{row.verdict} ({why})"

    def numbers(row: Row) -> list[Amount | str]:
        return [_cell(x, row.digits) for x in (row.paper, row.ours, *[row.band] * banded, row.fine)]

    sources = "; ".join(dict.fromkeys(row.source for row in rows))
    causes = (f"({note}) {text}" for text, note in notes.items())
    return Table(
        id=f"claim-{index}",
        title=claim,
        columns=[
            *("Number", "Estimates", "Paper", "Ours, on its grid"),
            *["Range of rounding"] * banded,
            *("Ours, fine grid", "Verdict"),
        ],
        rows=[
            [link(row) if link else row.quantity, _MODELS[row.preset], *numbers(row), verdict(row)]
            for row in rows
        ],
        caption=" ".join([f"The paper's numbers are from {sources}.", *causes]),
        fixed=True,
        folded=True,
    )


def scorecard_blocks(card: Scorecard, link: Linker | None = None) -> list[Block]:
    """With `link`, each number's name leads to the page that gives it."""
    guide = (
        "Open a claim to see its numbers. Each name is a link that sets the controls as the paper "
        "has them, on its grid, and opens the page that gives our number. For Figures 3, 5 and 7, "
        "it is under a chart or a table of the curves."
    )
    return [
        *with_reason(claims_table(card), WHY),
        verdicts_chart(card),
        note("rows", "Every comparison", *([guide] if link else [])),
        *(_evidence(at, *claim, link) for at, claim in enumerate(card.by_claim.items(), 1)),
        METHOD,
    ]


def _natural(source: str) -> str:
    """Sorts Table 9 before Table 10."""
    return " ".join(word.zfill(4) if word.isdigit() else word for word in source.split())


STORED = files("pages.replication") / "scorecard.json"

_SHOWN_ON = {  # by experiment
    "moments": firms.PAGE,
    "cycle": cycles.PAGE,
    "lenders": booms.PAGE,
    "crisis": crisis.PAGE,
    "equilibrium": market_wages.PAGE,
    "beliefs": beliefs.PAGE,
}


def stored() -> Scorecard:
    """The scorecard that `credit-cycles replicate` last wrote."""
    return TypeAdapter(Scorecard).validate_python(json.loads(STORED.read_bytes()))


def link(row: Row) -> Link:
    """It restores every other setting of its page, since any of them could move the number."""
    page = _SHOWN_ON[row.experiment]
    defaults = {name: None for group in (*SHARED, *page.settings) for name in group.declared()}
    settings = {**defaults, **row.settings, "grid": "paper"}
    return Link(text=row.quantity, path=page.path, settings=settings)


def blocks(study: Study) -> Blocks:
    return scorecard_blocks(stored(), link)


PAGE = Page(
    path="/replication",
    name="Replication",
    summary="Which of the paper's numbers do we get when we solve its model again?",
    blocks=blocks,
    charts=lambda setup: ("verdicts",),
    instant=True,
    compares="",
)
