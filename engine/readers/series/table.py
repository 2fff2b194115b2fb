"""Find the block of dates and numbers among the rows, and write each row's date in full."""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Self

from engine.base.errors import InvalidInput, quoted
from engine.readers.findings import Findings, Unsettled
from engine.readers.names import find_name, named
from engine.readers.numbers import figure
from engine.readers.rows import Row
from engine.readers.series import dates
from engine.readers.series.dates import readings
from engine.readers.series.headers import DATE_WORDS, read_header

SAMPLE = 400
"""The number of rows from which the layout is judged."""

_PARTS = dict.fromkeys(["month", "monat", "mois", "mes", "月"], "")
_PARTS |= {"quarter": "Q", "qtr": "Q", "week": "W"}
"""The names of columns that complete a year, and the letter that their numbers take."""

_DATE_NAME = re.compile(r"year|jahr|date|time|time.period(:.*)?|period", re.I)
_OF_THE_DOWNLOAD = re.compile(r"update|vintage|realtime|release", re.I)


@dataclass(frozen=True)
class Table:
    names: list[str]
    """One for each column, all different."""
    header: Row | None
    above: list[Row]
    """Titles, further names, units and notes."""
    body: list[Row]
    date_column: int

    def column(self, at: int) -> list[str]:
        """The cells of the body in that column."""
        return [row.cell(at) for row in self.body]

    def texts_over(self, at: int) -> list[str]:
        """A column's name, and whatever else stands above it. Any of them selects it."""
        rows = [*filter(None, [self.header]), *self.above]
        return [self.names[at], *filter(None, (row.cell(at) for row in rows))]

    def holds_dates(self, at: int) -> bool:
        """Whether a column holds the date, or a piece of it."""
        return at == self.date_column or self.names[at].lower() in (*_PARTS, "year", "day", "日")

    def with_dates(self, texts: Sequence[str]) -> Self:
        """The same table with other cells in its column of dates."""
        at = self.date_column
        body = [
            row._replace(cells=[*map(row.cell, range(at)), text, *row.cells[at + 1 :]])
            if text != row.cell(at)
            else row
            for row, text in zip(self.body, texts, strict=True)
        ]
        return replace(self, body=body)


def sample(rows: Sequence[Row], count: int = SAMPLE // 2) -> list[Row]:
    """The first `count` rows, and about as many from all over the rest."""
    return [*rows[:count], *rows[count :: 1 + len(rows) // count]]


def find_table(rows: list[Row], date_column: str | None, findings: Findings) -> Table:
    if not rows:
        raise InvalidInput("The file is empty.")
    # Under a Japanese heading, H2 is the year of an era, and not the half of a year.
    if any(row.cells[0] in ("年", "年次", "和暦") for row in rows[:40]):
        for row in rows:
            row.cells[0] += "年" * bool(re.fullmatch(r"[shr]\d\d?", dates.plain(row.cells[0])))
    candidates = _date_columns(sample(rows))
    table = _around(rows, candidates[0])
    findings.choices["date_column"] = table.names
    if date_column:
        names = [table.texts_over(at) for at in range(len(table.names))]
        candidates = [find_name(date_column, names, "date_column")]
    if (likeliest := _likeliest(table, candidates))[0] != table.date_column:
        table = _around(rows, likeliest[0])
    for row in table.body[:SAMPLE]:
        days = [found for at in likeliest if (found := readings(row.cell(at)))]
        if len({frozenset(day.year for day in found.values()) for found in days}) > 1:
            offered = named([table.names[at] for at in likeliest])
            texts = named([row.cell(at) for at in likeliest])
            message = f"Line {row.line}: the columns {offered} give different years, {texts}."
            raise Unsettled(message, "date_column")
    at, first = table.date_column, table.body[0]
    if dates.are_quarter_codes(row.cell(at) for row in sample(table.body)):
        findings.add("Dates", f"A year and its quarter, as {quoted(first.cell(at))} is written.")
        table = table.with_dates([re.sub(r"^(\d{4})(\d)$", r"\1Q\2", t) for t in table.column(at)])
    elif dates.is_serial(first.cell(at)) and not (
        date_column or DATE_WORDS.search(table.names[at])
    ):
        message = f"Line {first.line}: {quoted(first.cell(at))} may not be a spreadsheet's date."
        raise Unsettled(message, "date_column")
    return _with_full_dates(table, findings)


def _no_observations(row: Row) -> InvalidInput:
    return InvalidInput(
        "No line has both a date and a number. Each observation needs a line of its own, as in "
        f"“2008-09-01,5.2” or “2008,5.2”. Line {row.line} is {quoted(row.text)}."
    )


def _date_columns(rows: Sequence[Row]) -> list[int]:
    """The columns with many different dates. Bare numbers count only if nothing else does."""
    texts: dict[int, set[str]] = defaultdict(set)
    for row in rows:
        for at, cell in enumerate(row.cells[: max(10, 20_000 // len(rows))]):
            if readings(cell):
                texts[at].add(cell)
    if not texts:
        raise _no_observations(rows[-1])
    # A column of dates has few different ones, if months or countries stand beside it.
    top = [(at, cell) for row in rows[:40] for at, cell in enumerate(row.cells)]
    headed = {at for at, cell in top if _DATE_NAME.fullmatch(cell)} & texts.keys()
    stamps = {at for at, cell in top if at and headed and _OF_THE_DOWNLOAD.search(cell)} - headed
    counts = {at: len(texts[at]) for at in sorted(texts) if at not in stamps}
    most = max(counts.values())
    rich = [at for at, count in counts.items() if 2 * count > most or (at in headed and count > 1)]
    return [at for at in rich if not all(map(figure, texts[at]))] or rich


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


def _around(rows: list[Row], date_column: int) -> Table:
    """The block of data starts at the first date with a number. The header is above it."""

    def dated(row: Row) -> bool:
        return readings(row.cell(date_column)) is not None

    def valued(row: Row) -> bool:
        return any(figure(cell) for at, cell in enumerate(row.cells) if at != date_column)

    def mistyped(row: Row) -> bool:
        """Data with a bad date must not pass for a note."""
        return len(re.findall(r"\d", row.cell(date_column))) > 2 and valued(row)

    start = next((at for at, row in enumerate(rows) if valued(row) and dated(row)), None)
    if start is None:
        raise _no_observations(next(filter(dated, rows), rows[0]))
    used = max(len(row.cells) for row in sample(rows[start:]) if dated(row))
    while start and (dated(rows[start - 1]) or mistyped(rows[start - 1])):
        start -= 1
    width = max(len(row.cells) for row in rows[start:])
    return Table(*read_header(rows[:start], date_column, used, width), rows[start:], date_column)


def _with_full_dates(table: Table, findings: Findings) -> Table:
    """A year joins the columns for its parts, and holds for the rows below it until the next."""
    names, texts = [name.lower() for name in table.names], table.column(table.date_column)
    used: list[int] = []
    if re.fullmatch(r"\d{4}", dates.plain(texts[0])) and (parts := _part_columns(table)):
        part = max(parts, key=lambda at: (names[at] in _PARTS, _PARTS.get(names[at]) == ""))
        used = [part, *(at for at, name in enumerate(names) if name in ("day", "日"))]
    findings.add("Dates", f"From {named([table.names[at] for at in (table.date_column, *used)])}.")
    if not used and not any(map(dates.is_part_of_a_year, texts[:SAMPLE] + texts[-SAMPLE:])):
        return table
    year, full = "", []
    for row, text in zip(table.body, texts, strict=True):
        within = "-".join(filter(None, map(row.cell, used)))
        if found := re.search(r"\d{4}", dates.plain(text)):
            year = found[0]
        elif not used and dates.is_part_of_a_year(text):
            text, within = "", text
        letter = _PARTS.get(names[used[0]], "") if used and within[:1].isdigit() else ""
        full.append(f"{text or year}-{letter}{within}" if within else text)
    return table.with_dates(full)


def _part_columns(table: Table) -> list[int]:
    """The columns that complete a year: by their name, or because most of their cells do.

    One cell proves nothing, since MAR is also Morocco and X is also a flag.
    """

    def completes(at: int) -> bool:
        cells = Counter(row.cell(at) for row in table.body[:SAMPLE])
        parts = [count for cell, count in cells.items() if dates.is_part_of_a_year(cell)]
        is_country = re.search("(?i)country|iso|code", table.names[at])
        return len(parts) > 1 and 2 * sum(parts) > cells.total() and not is_country

    return [at for at, name in enumerate(table.names) if name.lower() in _PARTS or completes(at)]
