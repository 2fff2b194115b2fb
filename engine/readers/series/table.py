"""Find the table among the rows: its dates, its header, and the titles above it."""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from engine.base.errors import InvalidInput, quoted
from engine.readers.series.dates import is_serial, readings
from engine.readers.series.findings import Findings, find_name, named
from engine.readers.series.numerals import figure, is_gap
from engine.readers.series.options import Unsettled
from engine.readers.series.rows import Row
from engine.readers.series.units import is_unit

SAMPLE = 400
"""The rows at the top from which the layout is judged."""

_SAMPLED_CELLS = 20_000
_DATE_WORDS = re.compile(r"dat[eua]|time|period|day|month|year|fecha|jahr", re.I)
_NO_DATES = (
    "No line has both a date and a number. Each observation needs a line of its own, as in "
    "“2008-09-01,5.2” or “2008,5.2”."
)


@dataclass(frozen=True)
class Table:
    names: list[str]
    """One for each column, all different."""
    header: Row | None
    above: list[Row]
    """Titles, notes and rows of units."""
    body: list[Row]
    dates: int

    def labels(self, column: int) -> list[str]:
        """The texts that may give a column's unit, the most telling first."""
        own = [row.cell(column) for row in reversed(self.above)]
        titles = [row.text for row in self.above if len(row.cells) <= 2 or not row.cell(column)]
        return [self.names[column], *own, " ".join(titles)]


def observations_in(rows: Sequence[Row]) -> int:
    """How many rows have a date, and a number or a gap beside it."""

    def observes(cells: list[str]) -> bool:
        at = next((i for i, cell in enumerate(cells) if readings(cell)), None)
        return at is not None and any(
            figure(cell) or (cell and is_gap(cell)) for cell in cells[:at] + cells[at + 1 :]
        )

    return sum(observes(row.cells[:20]) for row in rows)


def find_table(rows: list[Row], date_column: str | None, findings: Findings) -> Table:
    if not rows:
        raise InvalidInput("The file is empty.")
    candidates = _date_columns(rows[:SAMPLE])
    table = _around(rows, candidates[0])
    findings.choices["date_column"] = table.names
    if date_column:
        return _around(rows, find_name(date_column, table.names, "date_column"))
    for row in table.body[:SAMPLE]:
        days = [found for at in candidates if (found := readings(row.cell(at)))]
        if len({frozenset(day.year for day in found.values()) for found in days}) > 1:
            names = named([table.names[at] for at in candidates])
            texts = named([row.cell(at) for at in candidates])
            message = f"Line {row.line}: the columns {names} give different years, {texts}."
            raise Unsettled(message, "date_column")
    first = table.body[0].cell(table.dates)
    if is_serial(first) and not _DATE_WORDS.search(table.names[table.dates]):
        message = f"Line {table.body[0].line}: {quoted(first)} may not be a spreadsheet's date."
        raise Unsettled(message, "date_column")
    return table


def _date_columns(sample: Sequence[Row]) -> list[int]:
    """The columns with many different dates. Bare numbers count only if nothing else does."""
    texts: dict[int, set[str]] = defaultdict(set)
    width = max(10, _SAMPLED_CELLS // len(sample))
    for row in sample:
        for column, cell in enumerate(row.cells[:width]):
            if readings(cell):
                texts[column].add(cell)
    if not texts:
        raise InvalidInput(f"{_NO_DATES} Line {sample[-1].line} is {quoted(sample[-1].text)}.")
    most = max(map(len, texts.values()))
    rich = [column for column in sorted(texts) if 2 * len(texts[column]) > most]
    return [column for column in rich if not all(map(figure, texts[column]))] or rich


def _around(rows: list[Row], dates: int) -> Table:
    def dated(row: Row) -> bool:
        return readings(row.cell(dates)) is not None

    def others(row: Row) -> list[str]:
        return [cell for column, cell in enumerate(row.cells) if cell and column != dates]

    def is_heading(row: Row) -> bool:
        """As opposed to a title, a rule, a row of units, or data under a mistyped date."""
        cells = others(row)
        return any(re.search(r"\w", cell) and not is_unit(cell) for cell in cells)

    starts = (i for i, row in enumerate(rows) if dated(row) and any(map(figure, others(row))))
    if (start := next(starts, None)) is None:
        row = next(filter(dated, rows), rows[0])
        raise InvalidInput(f"{_NO_DATES} Line {row.line} is {quoted(row.text)}.")
    while start and (dated(rows[start - 1]) or _is_mistyped(rows[start - 1], dates)):
        start -= 1
    above, body = rows[:start], rows[start:]
    header = next((row for row in reversed(above[-3:]) if is_heading(row)), None)
    if above and others(above[-1]) and _DATE_WORDS.search(above[-1].cell(dates)):
        header = above[-1]
    width = max(len(row.cells) for row in (*body, *([header] if header else [])))
    above = [row for row in above if row is not header]
    return Table(_names(header, width), header, above, body, dates)


def _is_mistyped(row: Row, dates: int) -> bool:
    """Data with a bad date must not pass for the header."""
    cells = [cell for column, cell in enumerate(row.cells) if cell and column != dates]
    return bool(cells) and all(map(figure, cells)) and not _DATE_WORDS.search(row.cell(dates))


def _names(header: Row | None, width: int) -> list[str]:
    given = [" ".join(header.cell(at).split())[:200] if header else "" for at in range(width)]
    uses = Counter(given)
    return [
        name if name and uses[name] == 1 else f"{name or 'column'} {at + 1}"
        for at, name in enumerate(given)
    ]
