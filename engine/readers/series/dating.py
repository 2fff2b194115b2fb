"""Which rows are observations, and one reading for all their dates."""

import re
from collections import Counter
from collections.abc import Sequence
from datetime import date
from itertools import pairwise
from statistics import median_low

from engine.base.errors import InvalidInput, quoted
from engine.readers.series.dates import (
    ANY,
    Readings,
    are_quarter_codes,
    grain,
    is_part_of_a_year,
    is_serial,
    readings,
)
from engine.readers.series.findings import Findings, counted, listed
from engine.readers.series.names import named
from engine.readers.series.numerals import figure
from engine.readers.series.options import ORDERS, Unsettled
from engine.readers.series.rows import Row
from engine.readers.series.table import SAMPLE, Table

Dated = tuple[int, str, Readings]
"""A line's number, its date as written, and what that could mean."""

_PARTS = dict.fromkeys(["month", "monat", "mois", "mes"], "") | {
    "quarter": "Q",
    "qtr": "Q",
    "week": "W",
}
"""The names of columns that complete a year, and the letter that their numbers take."""

_SUMMARY = re.compile(r"(?i)^\d{4}\s?[-–]\s?\d{4}$|mean|av[eg]|total|annual|median|-M13$")
_CLEARLY = 5  # times more uneven than the best order


def is_part_name(name: str) -> bool:
    """Whether a column of this name holds a piece of the date."""
    return name.lower() in (*_PARTS, "year", "day")


def looks_observed(row: Row) -> bool:
    """Whether a row has a date in any of its cells, and a number in a later one."""
    first = next((at for at, cell in enumerate(row.cells) if readings(cell)), len(row.cells))
    return any(map(figure, row.cells[first + 1 :]))


def dated_rows(
    table: Table, texts: Sequence[str], notes: Sequence[Row], column: int, findings: Findings
) -> list[tuple[Row, Dated]]:
    """The observations among the table's rows, whose dates are written as in `texts`.

    Every other row is accounted for, with the `notes`. One with a value and no proper date is
    refused, unless it plainly sums up others.
    """
    cells = [(row.line, text, readings(text)) for row, text in zip(table.body, texts, strict=True)]
    dated = {
        at: (line, text, found) for at, (line, text, found) in enumerate(cells) if found is not None
    }
    last, summaries = max(dated, default=0), _summaries(dated)
    years = {day.year for _, _, found in dated.values() for day in found.values()}

    def is_note(at: int, row: Row, text: str) -> bool:
        own = [int(year) for year in re.findall(r"(?<!\d)\d{4}(?!\d)", text)]
        if _SUMMARY.search(text or row.text):  # but "2009 average" may be all there is of 2009
            return len(own) != 1 or own[0] in years or not years & {own[0] - 1, own[0] + 1}
        is_label = bool(text) and (not own or ":" in text) and not re.match(r"\d", text)
        return bool(dated) and at > last and is_label and not looks_observed(row)

    for row in table.above:
        is_under_header = table.header and row.line > table.header.line
        if (
            is_under_header
            and not row.cell(table.dates)
            and re.fullmatch(r"-?\d*[.,]\d+", row.cell(column))
        ):
            raise _undated(row, "")
    kept, skipped = [], [row for row in (*table.above, *notes) if row.line]
    for at, (row, text) in enumerate(zip(table.body, texts, strict=True)):
        if at in dated and at not in summaries:
            kept.append((row, dated[at]))
        elif at in dated or not figure(row.cell(column)) or is_note(at, row, text):
            skipped.append(row)
        else:
            raise _undated(row, text)
    under = f"under the header on line {table.header.line}" if table.header else "with no header"
    findings.add("Rows", f"{counted(len(kept), 'dated row')}, {under}.")
    if skipped:
        skipped.sort(
            key=lambda row: not figure(row.cell(column))
        )  # those that look like data first
        lines = listed([f"line {row.line} {quoted(row.text, 30)}" for row in skipped], 4)
        findings.add("Skipped", f"{counted(len(skipped), 'line')} with no observation: {lines}.")
    return kept


def _undated(row: Row, text: str) -> InvalidInput:
    fault = f"{quoted(text)} is not a date" if text else f"{quoted(row.text)} has no date"
    return InvalidInput(f"Line {row.line}: {fault}. Write it as in 2008-09-30, or remove the line.")


def _summaries(dated: dict[int, Dated]) -> set[int]:
    """The rows that sum up others, although they read as dates.

    Those are of another grain than most, in a period that those cover; or, at the foot, a span of
    years such as 2001-09 that goes back in time.
    """
    days = {at: min(found.values()) for at, (_, _, found) in dated.items() if found}
    grains = {at: grain(dated[at][1]) for at in days}
    usual = max(counts := Counter(grains.values()), key=counts.__getitem__, default="")
    covered = {(day.year, (day.month - 1) // 3) for at, day in days.items() if grains[at] == usual}

    def is_covered(at: int) -> bool:
        quarters = range(4) if "year" in (usual, grains[at]) else [(days[at].month - 1) // 3]
        return any((days[at].year, quarter) in covered for quarter in quarters)

    found = {at for at in days if grains[at] != usual and is_covered(at)}
    rest = [at for at in days if at not in found]
    back = (n for n in range(1, len(rest)) if days[rest[n]] <= days[rest[n - 1]])
    foot = rest[next(back, len(rest)) :]
    spans = [re.fullmatch(r"\d\d(\d\d)\s?[-–]\s?(\d\d)", dated[at][1]) for at in foot]
    if 4 * len(foot) < len(rest) and all(span and span[2] > span[1] for span in spans):
        found.update(foot)
    return found


def date_texts(table: Table, findings: Findings) -> list[str]:
    """Each row's date in full. A year joins the columns for its parts, and holds until the next."""
    names = [name.lower() for name in table.names]
    texts = [row.cell(table.dates) for row in table.body]
    if are_quarter_codes(texts):
        findings.add("Dates", f"A year and its quarter, as {quoted(texts[0])} is written.")
        texts = [f"{text[:4]}Q{text[4]}" if is_serial(text) else text for text in texts]
    used: list[int] = []
    if re.fullmatch(r"\d{4}", texts[0]) and (parts := _part_columns(table)):
        part = max(parts, key=lambda at: (names[at] in _PARTS, _PARTS.get(names[at]) == ""))
        used = [part, *([names.index("day")] if "day" in names else [])]
    findings.add("Dates", f"From {named([table.names[at] for at in (table.dates, *used)])}.")

    year, full = "", []
    for row, text in zip(table.body, texts, strict=True):
        within = "-".join(filter(None, map(row.cell, used)))
        if found := re.search(r"\d{4}", text):
            year = found[0]
        elif not used and is_part_of_a_year(text):
            text, within = "", text
        letter = _PARTS.get(names[used[0]], "") if used and within[:1].isdigit() else ""
        full.append(f"{text or year}-{letter}{within}" if within else text)
    return full


def _part_columns(table: Table) -> list[int]:
    """The columns that complete a year: by their name, or because most of their cells do.

    One cell proves nothing, since MAR is also Morocco and X is also a flag.
    """
    sample = table.body[:SAMPLE]

    def completes(column: int) -> bool:
        cells = Counter(row.cell(column) for row in sample)
        parts = [count for cell, count in cells.items() if is_part_of_a_year(cell)]
        is_country = re.search("(?i)country|iso|code", table.names[column])
        return len(parts) > 1 and 2 * sum(parts) > len(sample) and not is_country

    return [at for at, name in enumerate(table.names) if name.lower() in _PARTS or completes(at)]


def settle_dates(cells: Sequence[Dated], order: str | None, findings: Findings) -> list[date]:
    for line, text, found in cells:
        if not found:
            raise InvalidInput(f"Line {line}: there is no such date as {quoted(text)}. Correct it.")
    if doubtful := [cell for cell in cells if ANY not in cell[2]]:
        order, why = _obey(doubtful, order) if order else _infer(cells, doubtful)
        _, text, found = doubtful[-1]
        if why:
            findings.add("Dates", f"{ORDERS[order]}, {why}: {quoted(text)} is {found[order]}.")
    days = _under(cells, order or ANY)
    for (_, text, _), day in zip(cells, days, strict=True):
        if str(day.year) not in text and not re.search(r"\d{4}", text):
            findings.add("Dates", f"Years of two digits are in the past: {quoted(text)} is {day}.")
            break
        if is_serial(text):
            findings.add("Dates", f"Days are counted as in Excel: {quoted(text)} is {day}.")
            break
    return days


def _under(cells: Sequence[Dated], order: str) -> list[date]:
    return [found.get(ANY) or found[order] for _, _, found in cells]


def _obey(doubtful: Sequence[Dated], order: str) -> tuple[str, str]:
    for line, text, found in doubtful:
        if order not in found:
            message = f"Line {line}: {quoted(text)} is not a date with the {ORDERS[order].lower()}."
            raise Unsettled(message, "date_order")
    return order, "as you chose"


def _infer(cells: Sequence[Dated], doubtful: Sequence[Dated]) -> tuple[str, str]:
    """The order, and the reason for it. There is no reason to give if all orders agree."""
    possible, witness = list(ORDERS), doubtful[0]
    for cell in doubtful:
        if not (left := [order for order in possible if order in cell[2]]):
            raise InvalidInput(
                f"Line {cell[0]}: {quoted(cell[1])} does not have day and month in the order of "
                f"{quoted(witness[1])} on line {witness[0]}. Write all dates in one way."
            )
        if left != possible:
            possible, witness = left, cell
    if len(possible) == 1:
        return possible[0], f"as line {witness[0]} shows"
    days = {order: _under(cells, order) for order in possible}
    if all(days[order] == days[possible[0]] for order in possible):
        return possible[0], ""

    uneven = {order: _unevenness(days[order]) for order in possible}
    best, *rivals = (o for o in possible if uneven[o] < _CLEARLY * min(uneven.values()))
    if not (rivals := [order for order in rivals if days[order] != days[best]]):
        return best, "since only that spaces the dates evenly"
    for rival in rivals:
        for (line, text, _), one, other in zip(cells, days[best], days[rival], strict=True):
            if one.year != other.year:
                message = f"Line {line}: {quoted(text)} could be {one} or {other}."
                raise Unsettled(message, "date_order")
    return best, "though the other order is possible, and gives the same years and means"


def _unevenness(days: Sequence[date]) -> float:
    """The longest step over the usual one. Dates that go back and forth count as more uneven."""
    steps = [(later - day).days for day, later in pairwise(days) if later != day] or [1]
    lengths = [abs(step) for step in steps]
    turns = min(sum(step > 0 for step in steps), sum(step < 0 for step in steps))
    return (1 + turns) * max(lengths) / median_low(lengths)
