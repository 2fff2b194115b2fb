"""Which rows of a series are observations, and one reading for all their dates."""

import functools
import re
from collections import Counter
from collections.abc import Sequence
from datetime import date
from itertools import pairwise
from statistics import median_low
from typing import NamedTuple

from engine.base.errors import InvalidInput, quoted
from engine.readers.findings import Findings, Unsettled, counted, listed
from engine.readers.numbers import figure
from engine.readers.rows import Row
from engine.readers.series import dates
from engine.readers.series.dates import ANY, Readings, readings
from engine.readers.series.options import ORDERS
from engine.readers.series.table import Table

_SUMMARY = re.compile(r"(?i)^\d{4}\s?[-–]\s?\d{4}$|mean|av[eg]|total|annual|median|-M13$")
_CLEARLY = 5  # times more uneven than the best order
_LONG = 10_000  # rows, which only a daily series has


class _Dated(NamedTuple):
    row: Row
    text: str
    readings: Readings


def looks_observed(row: Row) -> bool:
    """Whether a row has a date in any of its cells, and a number in a later one."""
    first = next((at for at, cell in enumerate(row.cells) if readings(cell)), len(row.cells))
    return any(map(figure, row.cells[first + 1 :]))


def observations(
    table: Table, column: int, notes: list[Row], order: str | None, findings: Findings
) -> list[tuple[date, Row]]:
    """The rows that observe a `column`, each with its date.

    Every other row is accounted for, with the `notes`. One with a value and no proper date is
    refused, unless it plainly sums up others.
    """
    rows, texts = table.body, table.column(table.date_column)
    if len(rows) > _LONG:  # a repeated date is found long before all the dates could be read
        kept = _without_repeats(texts, rows, column, findings)
        rows, texts = [rows[at] for at in kept], [texts[at] for at in kept]
    every = enumerate(zip(rows, texts, map(readings, texts), strict=True))
    dated = {at: _Dated(row, text, found) for at, (row, text, found) in every if found is not None}
    last, summaries = max(dated, default=0), _summaries(dated)
    years = {day.year for cell in dated.values() for day in cell.readings.values()}

    def is_note(at: int, row: Row, text: str) -> bool:
        own = [int(year) for year in re.findall(r"(?<!\d)\d{4}(?!\d)", dates.plain(text))]
        if _SUMMARY.search(text or row.text):  # but "2009 average" may be all there is of 2009
            return len(own) != 1 or own[0] in years or not years & {own[0] - 1, own[0] + 1}
        is_label = bool(text) and (not own or ":" in text) and not re.match(r"\d", text)
        return bool(dated) and at > last and is_label and not looks_observed(row)

    for row in table.above:
        is_under = table.header and table.header.line < row.line
        has_value = re.fullmatch(r"-?\d*[.,]\d+", row.cell(column))
        if is_under and has_value and not row.cell(table.date_column):
            raise _undated(row, "")
    cells, skipped = [], [row for row in (*table.above, *notes) if row.line]
    for at, (row, text) in enumerate(zip(rows, texts, strict=True)):
        if at in dated and at not in summaries:
            cells.append(dated[at])
        elif at in dated or not figure(row.cell(column)) or is_note(at, row, text):
            skipped.append(row)
        else:
            raise _undated(row, text)
    under = f"under the header on line {table.header.line}" if table.header else "with no header"
    findings.add("Rows", f"{counted(len(cells), 'dated row')}, {under}.")
    if skipped:
        skipped.sort(key=lambda row: not figure(row.cell(column)))  # those like data come first
        lines = listed([f"line {row.line} {quoted(row.text, 30)}" for row in skipped], 4)
        findings.add("Skipped", f"{counted(len(skipped), 'line')} with no observation: {lines}.")
    days, rows = _settled(cells, order, findings), [cell.row for cell in cells]
    return [(days[at], rows[at]) for at in _without_repeats(days, rows, column, findings)]


def _undated(row: Row, text: str) -> InvalidInput:
    fault = f"{quoted(text)} is not a date" if text else f"{quoted(row.text)} has no date"
    return InvalidInput(f"Line {row.line}: {fault}. Write it as in 2008-09-30, or remove the line.")


def _without_repeats(
    days: Sequence[date | str], rows: Sequence[Row], column: int, findings: Findings
) -> list[int]:
    """The positions of the rows that repeat no earlier date and value. Two values are refused."""
    first: dict[date | str, int] = {}
    kept, number, is_date = [], functools.cache(figure), functools.cache(dates.is_date)
    for at, day in enumerate(days):
        if (earlier := first.setdefault(day, at)) == at:
            kept.append(at)
            continue
        before, text = rows[earlier].cell(column), rows[at].cell(column)
        one, other = number(before), number(text)
        if not (one and other and is_date(str(day))):
            kept.append(at)
            first[day] = at if other else earlier
        elif before != text and not one.values.items() & other.values.items():
            raise InvalidInput(
                f"Line {rows[at].line}: {day} has the value {quoted(text)}, but on line "
                f"{rows[earlier].line} it has {quoted(before)}. Keep one series, with one line "
                "for each date."
            )
    if repeats := len(days) - len(kept):
        findings.add("Skipped", f"{counted(repeats, 'exact repeat')} of an earlier date and value.")
    return kept


def _summaries(dated: dict[int, _Dated]) -> set[int]:
    """The rows that sum up others, although they read as dates.

    Those are of another frequency than most, in a period that those cover; or, at the foot, a span
    of years such as 2001-09 that goes back in time.
    """
    days = {at: min(cell.readings.values()) for at, cell in dated.items() if cell.readings}
    kinds = {at: dates.frequency(dated[at].text) for at in days}
    usual = max(counts := Counter(kinds.values()), key=counts.__getitem__, default="")
    covered = {(day.year, (day.month - 1) // 3) for at, day in days.items() if kinds[at] == usual}

    def is_covered(at: int) -> bool:
        quarters = range(4) if "year" in (usual, kinds[at]) else [(days[at].month - 1) // 3]
        return any((days[at].year, quarter) in covered for quarter in quarters)

    found = {at for at in days if kinds[at] != usual and is_covered(at)}
    rest = [at for at in days if at not in found]
    back = (n for n in range(1, len(rest)) if days[rest[n]] <= days[rest[n - 1]])
    foot = rest[next(back, len(rest)) :]
    spans = (re.fullmatch(r"\d\d(\d\d)\s?[-–]\s?(\d\d)", dated[at].text) for at in foot)
    if 4 * len(foot) < len(rest) and all(span and span[2] > span[1] for span in spans):
        found.update(foot)
    return found


def _settled(cells: Sequence[_Dated], order: str | None, findings: Findings) -> list[date]:
    """The dates, all read in the `order` that is given or else in the one that they show."""
    for row, text, found in cells:
        if not found:
            raise InvalidInput(f"Line {row.line}: there is no such date as {quoted(text)}.")
        if order and not found.keys() & {ANY, order}:
            fault = f"{quoted(text)} is not a date with the {ORDERS[order].lower()}"
            raise Unsettled(f"Line {row.line}: {fault}.", "date_order")
    if doubtful := [cell for cell in cells if ANY not in cell.readings]:
        order, why = (order, "as you chose") if order else _inferred_order(cells, doubtful)
        _, text, found = doubtful[-1]
        if why:
            findings.add("Dates", f"{ORDERS[order]}, {why}: {quoted(text)} is {found[order]}.")
    days = _under(cells, order or ANY)
    for (_, text, _), day in zip(cells, days, strict=True):
        if str(day.year) not in text:
            how = "A year that is not in four digits is an era's, or else lies in the past"
            how = "Days are counted as in Excel" if dates.is_serial(text) else how
            findings.add("Dates", f"{how}: {quoted(text)} is {day}.")
            break
    return days


def _under(cells: Sequence[_Dated], order: str) -> list[date]:
    return [found.get(ANY) or found[order] for _, _, found in cells]


def _inferred_order(cells: Sequence[_Dated], doubtful: Sequence[_Dated]) -> tuple[str, str]:
    """The order, and the reason for it. There is no reason to give if all orders agree."""
    possible, witness = list(ORDERS), doubtful[0]
    for cell in doubtful:
        if not (left := [order for order in possible if order in cell.readings]):
            raise InvalidInput(
                f"Line {cell.row.line}: {quoted(cell.text)} does not have day and month in the "
                f"order of {quoted(witness.text)} on line {witness.row.line}. Write all dates in "
                "one way."
            )
        if left != possible:
            possible, witness = left, cell
    if len(possible) == 1:
        return possible[0], f"as line {witness.row.line} shows"
    days = {order: _under(cells, order) for order in possible}
    if all(days[order] == days[possible[0]] for order in possible):
        return possible[0], ""

    uneven = {order: _unevenness(days[order]) for order in possible}
    best, *rivals = (o for o in possible if uneven[o] < _CLEARLY * min(uneven.values()))
    if not (rivals := [order for order in rivals if days[order] != days[best]]):
        return best, "since only that spaces the dates evenly"
    for rival in rivals:
        for (row, text, _), one, other in zip(cells, days[best], days[rival], strict=True):
            if one.year != other.year:
                message = f"Line {row.line}: {quoted(text)} could be {one} or {other}."
                raise Unsettled(message, "date_order")
    return best, "though the other order is possible, and gives the same years and means"


def _unevenness(days: Sequence[date]) -> float:
    """The longest step over the usual one. Dates that go back and forth count as more uneven."""
    steps = [(later - day).days for day, later in pairwise(days) if later != day] or [1]
    lengths = [abs(step) for step in steps]
    turns = min(sum(step > 0 for step in steps), sum(step < 0 for step in steps))
    return (1 + turns) * max(lengths) / median_low(lengths)
