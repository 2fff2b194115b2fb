"""Find the block of dates and numbers among the rows, and then name its columns."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import TypeVar

from engine.base.errors import InvalidInput, quoted
from engine.readers.series.dates import are_quarter_codes, is_serial, readings
from engine.readers.series.findings import Findings
from engine.readers.series.headers import column_names, with_spans
from engine.readers.series.names import find_name, named
from engine.readers.series.numerals import figure, is_gap
from engine.readers.series.options import Unsettled
from engine.readers.series.rows import Row
from engine.readers.series.shapes import transposed
from engine.readers.series.units import is_unit

SAMPLE = 400
"""The rows at the top from which the layout is judged."""

_SAMPLED_CELLS = 20_000
DATE_WORDS = re.compile(r"dat[eua]|time|period|day|month|year|yyyy|fecha|jahr", re.I)
_DATE_NAME = re.compile(r"year|jahr|date|time|time.period(:.*)?|period", re.I)
_OF_THE_DOWNLOAD = re.compile(r"update|vintage|realtime|release", re.I)
_Item = TypeVar("_Item")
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
    """Titles, further names, units and notes."""
    body: list[Row]
    dates: int

    def texts_over(self, column: int) -> list[str]:
        """Its name, and whatever else stands above it. Any of them selects it."""
        rows = [*filter(None, [self.header]), *self.above]
        return [self.names[column], *filter(None, (row.cell(column) for row in rows))]

    @cached_property
    def titles(self) -> list[str]:
        """Lines about the whole table, as opposed to those with a cell for each column."""
        wide = len(self.names) > 2
        return [row.text for row in self.above if len(row.cells) <= 1 + wide or not row.cell(1)]


def spread_over(items: Sequence[_Item], count: int) -> list[_Item]:
    """The first `count` items, and about as many from all over the rest."""
    return [*items[:count], *items[count :: 1 + len(items) // count]]


def observations_in(rows: list[Row]) -> int:
    """How many dates have a number or a gap beside them, whichever way they run."""

    def observes(cells: list[str]) -> bool:
        at = next((i for i, cell in enumerate(cells) if readings(cell)), None)
        return at is not None and any(
            figure(cell) or (cell and is_gap(cell)) for cell in cells[:at] + cells[at + 1 :]
        )

    return sum(observes(row.cells[:60]) for row in transposed(rows, Findings()) or rows)


def find_table(rows: list[Row], date_column: str | None, findings: Findings) -> Table:
    if not rows:
        raise InvalidInput("The file is empty.")
    candidates = _date_columns(spread_over(rows, SAMPLE // 2))
    table = _around(rows, candidates[0])
    findings.choices["date_column"] = table.names
    if date_column:
        names = [table.texts_over(at) for at in range(len(table.names))]
        return _around(rows, find_name(date_column, names, "date_column"))
    if (likeliest := _likeliest(table, candidates))[0] != table.dates:
        table = _around(rows, likeliest[0])
    for row in table.body[:SAMPLE]:
        days = [found for at in likeliest if (found := readings(row.cell(at)))]
        if len({frozenset(day.year for day in found.values()) for found in days}) > 1:
            offered = named([table.names[at] for at in likeliest])
            texts = named([row.cell(at) for at in likeliest])
            message = f"Line {row.line}: the columns {offered} give different years, {texts}."
            raise Unsettled(message, "date_column")
    texts_of_dates = [row.cell(table.dates) for row in table.body]
    if is_serial(first := texts_of_dates[0]) and not (
        DATE_WORDS.search(table.names[table.dates]) or are_quarter_codes(texts_of_dates)
    ):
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
    # A column of dates has few different ones, if months or countries stand beside it.
    top = [(at, cell) for row in sample[:40] for at, cell in enumerate(row.cells)]
    headed = {at for at, cell in top if _DATE_NAME.fullmatch(cell)}
    for at in {at for at, cell in top if _OF_THE_DOWNLOAD.search(cell)} - headed:
        if at and headed & texts.keys():
            texts.pop(at, None)
    most = max(map(len, texts.values()))
    rich = [
        at
        for at in sorted(texts)
        if 2 * len(texts[at]) > most or (at in headed and len(texts[at]) > 1)
    ]
    return [column for column in rich if not all(map(figure, texts[column]))] or rich


def _likeliest(table: Table, candidates: list[int]) -> list[int]:
    """An index level can look like a year. Dates are named as such, and keep to the calendar."""

    def steady(at: int) -> bool:
        found = filter(None, (readings(row.cell(at)) for row in table.body[:SAMPLE]))
        steps = {b - a for a, b in pairwise(min(days.values()).year for days in found)}
        return steps <= {0, 1} or steps <= {0, -1}

    candidates = [at for at in candidates if at < len(table.names)] or candidates[:1]
    for test in (lambda at: DATE_WORDS.search(table.names[at]), steady):
        candidates = list(filter(test, candidates)) or candidates
    return candidates


def _around(rows: list[Row], dates: int) -> Table:
    """The block of data starts at the first date with a number. The header is above it."""

    def dated(row: Row) -> bool:
        return readings(row.cell(dates)) is not None

    def others(row: Row) -> list[str]:
        return [cell for column, cell in enumerate(row.cells) if cell and column != dates]

    def mistyped(row: Row) -> bool:
        """Data with a bad date must not pass for a note."""
        digits = len(re.findall(r"\d", row.cell(dates)))
        return digits > 2 and any(map(figure, others(row)))

    starts = (i for i, row in enumerate(rows) if dated(row) and any(map(figure, others(row))))
    if (start := next(starts, None)) is None:
        row = next(filter(dated, rows), rows[0])
        raise InvalidInput(f"{_NO_DATES} Line {row.line} is {quoted(row.text)}.")
    while start and (dated(rows[start - 1]) or mistyped(rows[start - 1])):
        start -= 1
    above, body = with_spans(rows[:start], dates), rows[start:]
    width = max(len(row.cells) for row in body if dated(row))

    def merit(row: Row) -> tuple[int, bool, bool, int]:
        """The best tells the most columns apart, heads the dates, gives names and is lowest."""
        heads = bool(DATE_WORDS.match(row.cell(dates))) or not row.cell(dates)
        numbers_do = heads and bool(row.cell(dates))  # such as maturities
        names = {
            cell
            for cell in others(Row(0, row.cells[:width]))
            if re.search(r"\w", cell)
            and (numbers_do or not (figure(cell) or readings(cell) or is_unit(cell)))
        }
        return len(names), heads, "name" in row.cell(dates).lower(), row.line

    header = max((row for row in above[-SAMPLE:] if merit(row)[0]), key=merit, default=None)
    width = max(len(row.cells) for row in (*body, *([header] if header else [])))
    above = [row for row in above if row is not header]
    return Table(column_names(header, above, dates, width), header, above, body, dates)
