"""Turn a table whose dates run across into one with a line for each date."""

import re
from collections.abc import Sequence
from itertools import pairwise

from engine.base.errors import InvalidInput
from engine.readers.findings import Findings
from engine.readers.names import named
from engine.readers.numbers import figure, is_gap
from engine.readers.rows import MOST_COLUMNS, SLIM_DOWN, Row
from engine.readers.series.dates import is_part_of_a_year, plain, readings

_TOP = 40  # the rows among which a header lies
_TWELVE = [str(month) for month in range(1, 13)]


def _in_order(cells: Sequence[str]) -> int:
    """How many of `cells` are dates, if their years run one way and about a year at a time."""
    dates = {cell: found for cell in cells if (found := readings(cell))}
    years = [next(iter(found.values())).year for found in dates.values()]
    steps = [later - year for year, later in pairwise(years)]
    steady = max(sum(step in usual for step in steps) for usual in ((0, 1), (0, -1)))
    return len(dates) if steady >= 0.7 * len(steps) else 0


def _is_year(text: str) -> bool:
    return bool(re.fullmatch(r"\d{4}", plain(text)))


def count_observations(rows: list[Row]) -> int:
    """How many dates have a number or a gap beside them, whichever way they run."""

    def observes(cells: list[str]) -> bool:
        at = next((at for at, cell in enumerate(cells) if readings(cell)), None)
        others = [] if at is None else filter(None, cells[:at] + cells[at + 1 :])
        return any(figure(cell) or is_gap(cell) for cell in others)

    return sum(observes(row.cells[:60]) for row in transposed(rows, Findings()) or rows)


def without_flags(rows: list[Row], findings: Findings) -> list[Row]:
    """Eurostat's own format joins the keys in one cell, and writes flags such as p after a value.

    Any other table is left as it is, because elsewhere "3 bp" means three basis points.
    """
    if not rows or not re.search(r"(?i)\\time(_period)?$", rows[0].cell(0)):
        return rows
    findings.add("Shape", "Eurostat's layout. The letters that flag a value are ignored.")
    for row in rows:
        row.cells[1:] = [re.sub(r" [a-z]+$", "", c) if " " in c else c for c in row.cells[1:]]
    return rows


def transposed(rows: list[Row], findings: Findings) -> list[Row] | None:
    """If a row has more dates than any column. Each new row's `line` is its column's number."""
    across = [_in_order(row.cells[:200]) if len(row.cells) > 2 else 0 for row in rows[:-1][:_TOP]]
    if max(across, default=0) < 2:
        return None
    at = across.index(max(across))
    down = max(
        _in_order([row.cell(column) for row in rows[at + 1 :][:200]]) for column in range(10)
    )
    if down >= min(max(across), 3) or (readings(rows[at].cell(0)) and down):
        return None
    if len(block := rows[at:]) > MOST_COLUMNS:
        raise InvalidInput(f"The dates run across over {MOST_COLUMNS:,} series. {SLIM_DOWN}")
    findings.add("Shape", f"The dates run across line {rows[at].line}, so each row is a series.")
    titles = [Row(0, [row.text]) for row in rows[:at]]
    columns = range(len(rows[at].cells))
    return titles + [Row(column + 1, [row.cell(column) for row in block]) for column in columns]


def unfolded(rows: list[Row], findings: Findings) -> list[Row]:
    """A grid of years by months or quarters, as one series. Any other table is left as it is."""
    for at, header in enumerate(rows[:_TOP]):
        cells = header.cells[:30]
        parts = {n: c for n, c in enumerate(cells) if is_part_of_a_year(c)}
        if cells[1:13] == _TWELVE and re.match("(?i)y|jahr|ann|año|$", cells[0]):
            parts = dict(enumerate(_TWELVE, 1))
        if len({*parts.values()}) not in (4, 12) or len(parts) not in (4, 12):
            continue
        body = rows[at + 1 :]
        dated = (
            c for c in range(len(cells)) if c not in parts and body and _is_year(body[0].cell(c))
        )
        if (year := next(dated, None)) is None:
            continue
        others = [
            c for n, c in enumerate(cells) if c and n > min(parts) and n not in (*parts, year)
        ]
        findings.add("Shape", "A grid of years by their parts, read as one series.")
        findings.add("Shape", f"Not used: {named(others)}." if others else "")
        titles = [Row(row.line, [row.text]) for row in rows[:at]]
        labels = [n for n in range(min(parts)) if n != year and not figure(body[0].cell(n))]
        series = []
        for row in body:
            if re.search(r"\d\d", plain(row.cell(year))) and len(row.cells) > min(parts):
                series += [
                    Row(row.line, [f"{row.cell(year)}-{part}", row.cell(n), *map(row.cell, labels)])
                    for n, part in parts.items()
                ]
            else:  # a note or a mean, unless it has a value and no year, which is refused
                series.append(Row(row.line, [row.cell(year), row.cell(min(parts))]))
        return [*titles, Row(header.line, ["date", "value", *map(header.cell, labels)]), *series]
    return rows
