"""The scorecard, as blocks for its page and its doc."""

from collections.abc import Sequence

from components.drawing.blocks import Amount, Block, Chart, Prose, Series, Table
from components.drawing.theme import Role
from components.drawing.wording import amount, number
from engine.replication.rounding import DRAWS
from engine.replication.row import CLOSE, VERDICTS, Range, Row
from engine.replication.scorecard import Scorecard, counts, verdict_on

_ROLES: tuple[Role, ...] = ("rational lenders", "rational firms", "good", "bad")
_MODELS = {"nber2021": "Diagnostic", "nber2021-rational": "Rational", "aer2026": "2026"}

METHOD = Prose(
    id="method",
    title="How the verdicts are reached",
    paragraphs=[
        f"A number reproduces if ours, on the paper's grid, is within {CLOSE:.0%} of it, within "
        "its rounding, or, for a correlation among firms, within three standard errors. That is "
        "harsh near zero. It depends on the grid if the fine solution then departs from both. A "
        "claim gets the commonest verdict of its numbers, or in a tie the worse.",
        "A few firms borrow into certain default, where any larger promise raises the same sum. In "
        "the authors' program, floating-point rounding decides among those ties, and so decides "
        f"the mean issue spread. We repeat such arithmetic {DRAWS} times, in the paper's sample "
        "sizes, with its inputs nudged by a billionth and the price summed in either of two "
        "orders. A published number inside the middle 95% depends on rounding: the model allows "
        "it, and does not predict it. Our own rule takes the smallest debt.",
        "Figures 3, 5 and 7 are compared under the change reading, which is our inference: the "
        "authors' routine is not published. It fits Figure 3, and does not fit Figure 7. Where the "
        "paper gives only words and a picture, the range is our reading of them.",
        "All comparisons are at the published parameters, and with the paper's own spread, that on "
        "new debt. The grid of 2021 is not known, so that of 2026 stands in for it.",
    ],
)


def claims_table(card: Scorecard) -> Table:
    def tally(rows: Sequence[Row]) -> str:
        return f"{counts(rows)[verdict_on(rows)]} of {len(rows)}"

    return Table(
        id="claims",
        title="The paper's claims, and how each fares",
        columns=["Claim", "Verdict", "Its numbers with that verdict"],
        rows=[
            [claim, verdict_on(rows).capitalize(), tally(rows)]
            for claim, rows in card.by_claim.items()
        ],
        source="Computed by “credit-cycles replicate”, whatever the controls say.",
    )


def verdicts_chart(card: Scorecard) -> Chart:
    total, sources = counts(card.rows), sorted({row.source for row in card.rows}, key=_natural)
    by_source = [counts(row for row in card.rows if row.source == name) for name in sources]
    plural = ["reproduce", "depend on the grid", "depend on rounding", "do not reproduce"]
    tallies = [f"{total.get(v, 0)} {words}" for v, words in zip(VERDICTS, plural, strict=True)]
    return Chart(
        id="verdicts",
        title=f"Of {len(card.rows)} published numbers, {', '.join(tallies[:-1])} and {tallies[-1]}",
        source="Computed by “credit-cycles replicate”.",
        x_label="Source",
        y_label="Published numbers",
        series=[
            Series(
                name=verdict.capitalize(),
                role=role,
                x=[name.removeprefix("2021, ").split(", r")[0] for name in sources],
                y=[count.get(verdict, 0) for count in by_source],
                form="bars",
            )
            for verdict, role in zip(VERDICTS, _ROLES, strict=True)
        ],
    )


def _cell(value: float | Range | None, digits: int) -> Amount | str:
    if isinstance(value, tuple):
        return " to ".join(number(end, digits, exact=True) for end in value)
    return "" if value is None else amount(value, digits, exact=True)


def _evidence(index: int, claim: str, rows: Sequence[Row]) -> Table:
    """A cause is spelt out once, under the table, and its rows carry its number."""
    gaps = [row for row in rows if row.verdict == "does not reproduce"]
    notes = {text: n for n, text in enumerate(dict.fromkeys(r.cause for r in gaps if r.cause), 1)}
    banded = any(row.band for row in rows)

    def verdict(row: Row) -> str:
        if row not in gaps:
            return row.verdict
        why = notes.get(row.cause) or ("outside the band" if row.band else "cause unknown")
        return f"{row.verdict} ({why})"

    return Table(
        id=f"claim-{index}",
        title=claim,
        columns=["Number", "Model", "Paper", "Its grid", *["Rounding"] * banded, "Fine", "Verdict"],
        rows=[
            [
                row.quantity,
                _MODELS[row.preset],
                *(
                    _cell(x, row.digits)
                    for x in (row.paper, row.ours, *[row.band] * banded, row.fine)
                ),
                verdict(row),
            ]
            for row in rows
        ],
        caption=" ".join(
            [
                f"From {'; '.join(dict.fromkeys(row.source for row in rows))}.",
                *(f"({note}) {text}" for text, note in notes.items()),
            ]
        ),
        folded=True,
    )


def scorecard_blocks(card: Scorecard) -> list[Block]:
    return [
        claims_table(card),
        verdicts_chart(card),
        METHOD,
        Prose(id="rows", title="Every comparison", paragraphs=[]),
        *(_evidence(index, *claim) for index, claim in enumerate(card.by_claim.items(), 1)),
    ]


def _natural(source: str) -> str:
    """Sorts Table 9 before Table 10."""
    return " ".join(word.zfill(4) if word.isdigit() else word for word in source.split())
