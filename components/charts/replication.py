"""The scorecard, as blocks for its page and its doc."""

from collections import Counter
from collections.abc import Mapping, Sequence

from components.drawing.blocks import Amount, Block, Chart, Prose, Series, Table
from components.drawing.theme import Role
from components.drawing.wording import amount, number
from engine.model.parameters import PRESET
from engine.replication.grids import Headlines
from engine.replication.row import CLOSE, Row
from engine.replication.scorecard import Scorecard
from engine.replication.ties import TieRule

_VERDICTS: dict[str, Role] = {
    "same": "rational lenders",
    "close": "rational firms",
    "differs": "bad",
    "undefined": "data",
}


def _by_source(rows: Sequence[Row]) -> dict[str, list[Row]]:
    groups: dict[str, list[Row]] = {}
    for row in rows:
        groups.setdefault(row.source, []).append(row)
    return groups


def _agreeing(rows: Sequence[Row]) -> str:
    return f"{sum(row.verdict in ('same', 'close') for row in rows)} of {len(rows)}"


def summary_chart(rows: Sequence[Row]) -> Chart:
    counts = {name: Counter(r.verdict for r in group) for name, group in _by_source(rows).items()}
    return Chart(
        id="verdicts",
        title=f"{_agreeing(rows)} comparisons with published numbers are the same or close",
        caption="“Same” is within the published rounding, and “close” within "
        f"{CLOSE:.0%} of the published number. The rule is harsh on numbers near zero. A "
        "spread is compared twice, once for each definition. All comparisons are at the published "
        "parameters, whatever the controls say.",
        source="Computed by “credit-cycles replicate”.",
        x_label="Source",
        y_label="Comparisons",
        series=[
            Series(
                name=verdict.capitalize(),
                role=role,
                x=list(counts),
                y=[count[verdict] for count in counts.values()],
                form="bars",
            )
            for verdict, role in _VERDICTS.items()
            if any(count[verdict] for count in counts.values())
        ],
    )


def _comparison(index: int, source: str, rows: Sequence[Row]) -> Table:
    """A cause is spelt out once, under the table, and its rows carry its number."""
    explained = [row for row in rows if row.verdict not in ("same", "close")]
    causes = dict.fromkeys(row.cause for row in explained if row.cause)
    notes = {text: note for note, text in enumerate(causes, 1)}

    def cause(row: Row) -> str:
        return "" if row not in explained else f"({notes[row.cause]})" if row.cause else "unknown"

    return Table(
        id=f"source-{index}",
        title=f"{source}: {_agreeing(rows)} the same or close",
        columns=["Quantity", "Model", "Paper", "Ours", "Gap", "Verdict", "Cause"],
        rows=[
            [
                row.quantity,
                PRESET.options[row.preset],
                amount(row.paper, row.digits, exact=True),
                amount(row.ours, row.digits, exact=True),
                amount(row.gap, row.digits, sign=True),
                row.verdict,
                cause(row),
            ]
            for row in rows
        ],
        caption=" ".join(f"({note}) {text}" for text, note in notes.items()),
        folded=True,
    )


def ties_table(ties: Mapping[str, Sequence[TieRule]]) -> Table:
    first = next(iter(ties.values()))
    means = [100 * rule.issue_spread for rule in first]
    return Table(
        id="ties",
        title=f"The tie rule moves the mean issue spread from {number(min(means), 1, '%')} to "
        f"{number(max(means), 1, '%')}",
        columns=[
            "Rule",
            "Model",
            "Mean issue spread, %",
            "Capped at 50%, %",
            "Default rate, %",
            "Firms sure to default, %",
            "Their share of the mean, %",
        ],
        rows=[
            [
                rule.rule,
                PRESET.options[preset],
                amount(100 * rule.issue_spread),
                *(
                    amount(100 * x, 3)
                    for x in (rule.capped_spread, rule.default, rule.doomed_firms)
                ),
                amount(100 * rule.doomed_share, 1),
            ]
            for preset, rules in ties.items()
            for rule in rules
        ],
        caption="A few firms borrow into certain default. Any larger promise raises the same sum "
        "for them, so their debt is a tie, and their spread is whatever the tie rule makes it. The "
        "paper's means are 1.8% and 1.9%. The rule “rounding decides” gives other figures on other "
        "machines.",
    )


def grids_table(found: Sequence[Headlines]) -> Table:
    def cells(one: Headlines) -> list[Amount | str]:
        means = (one.default, one.rollover_spread, one.issue_spread)
        responses = (one.after_slump, one.after_boom, one.rational_after_boom, one.crisis_tfp)
        return [
            one.label,
            *map(amount, means),
            *(amount(response, 1, sign=True) for response in responses),
            "yes" if one.crisis_matched else "no",
        ]

    booms = [one.after_boom for one in found]
    return Table(
        id="grids",
        title=f"After a boom, investment's response runs from {number(min(booms), 1, '%')} to "
        f"{number(max(booms), 1, '%')} over these grids",
        columns=[
            "Case",
            "Default rate",
            "Rollover spread",
            "Issue spread",
            "After a slump",
            "After a boom",
            "Rational, after a boom",
            "TFP in 2008-09",
            "Spreads matched",
        ],
        rows=[cells(one) for one in found],
        caption="All in percent. Each grid is refined alone, at the 2021 diagnostic estimates. "
        "Responses are investment's, to a bad shock, in the level reading. Where spreads are not "
        "matched, TFP is that of the closest path."
        + "".join(f" {one.label}: {warning}" for one in found for warning in one.warnings),
    )


def scorecard_blocks(card: Scorecard, *more_cases: Headlines) -> list[Block]:
    groups = sorted(_by_source(card.rows).items(), key=lambda item: _natural(item[0]))
    return [
        summary_chart([row for _, rows in groups for row in rows]),
        Prose(id="rows", title="Every comparison", paragraphs=[]),
        *(_comparison(index, source, rows) for index, (source, rows) in enumerate(groups)),
        ties_table(card.ties),
        grids_table([*card.grids, *more_cases]),
    ]


def _natural(source: str) -> str:
    """Sorts Table 9 before Table 10."""
    return " ".join(word.zfill(4) if word.isdigit() else word for word in source.split())
