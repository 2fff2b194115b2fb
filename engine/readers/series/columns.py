"""Take the dates and one column of numbers from a table, and account for every other row."""

import re
from collections.abc import Callable

from engine.base.errors import InvalidInput, quoted
from engine.readers.series.date_order import Dated
from engine.readers.series.dates import MONTHS, readings
from engine.readers.series.findings import Findings, counted, find_name, listed, named
from engine.readers.series.numerals import figure, is_gap
from engine.readers.series.options import Unsettled
from engine.readers.series.rows import Row
from engine.readers.series.table import Table

_PARTS = {"month": "M", "monat": "M", "mois": "M", "mes": "M", "quarter": "Q", "qtr": "Q"}
_CALENDAR = {*_PARTS, "year", "day"}


def choose_column(table: Table, wanted: str | None, findings: Findings) -> int:
    numeric = [
        at
        for at, name in enumerate(table.names)
        if at != table.dates and name.lower() not in _CALENDAR and _holds_numbers(table, at)
    ]
    if not (names := [table.names[at] for at in numeric]):
        raise InvalidInput("No column beside the dates holds numbers.")
    findings.choices["column"] = names
    spreads = [name for name in names if "spread" in name.lower()]
    if wanted:
        at, why = find_name(wanted, table.names, "column"), "as you chose"
        if at not in numeric:
            message = (
                f"The column {quoted(wanted)} holds no spreads. Numbers are in {named(names)}."
            )
            raise Unsettled(message, "column")
    elif len(names) == 1:
        at, why = numeric[0], "the only one with numbers"
    elif len(names) == 2 and numeric[0] == 0 and table.header and not table.header.cell(0):
        at, why = numeric[1], "the only one with numbers and a name"  # beside R's or pandas' index
    elif len(spreads) == 1:
        at, why = table.names.index(spreads[0]), "the only one with “spread” in its name"
    else:
        raise Unsettled(f"Several columns could be the spread: {named(names)}.", "column")
    others = [name for name in names if name != table.names[at]]
    findings.add("Column", f"{quoted(table.names[at])}, {why}.")
    if others:
        findings.add("Column", f"Not used: {named(others)}.")
    return at


def _holds_numbers(table: Table, at: int) -> bool:
    """Judged by the first cells that are not gaps."""
    tried = 0
    for row in table.body:
        if not is_gap(cell := row.cell(at)):
            if figure(cell):
                return True
            if (tried := tried + 1) == 100:
                break
    return False


def dated_rows(table: Table, column: int, findings: Findings) -> list[tuple[Row, Dated]]:
    """Rows without a date are passed over, unless they hold a value in the midst of the data."""
    date_of = _date_text(table, findings)
    cells = [(row, (text := date_of(row)), readings(text)) for row in table.body]
    last = max((row.line for row, _, found in cells if found is not None), default=0)
    kept, skipped = [], list(table.above)
    for row, text, found in cells:
        if found is not None:
            kept.append((row, (row.line, text, found)))
        elif figure(row.cell(column)) and (row.line < last or re.match(r"\d", text) or not last):
            raise InvalidInput(
                f"Line {row.line}: {quoted(text)} is not a date. Write it as in 2008-09-30, or "
                "remove the line."
            )
        else:
            skipped.append(row)
    under = f"under the header on line {table.header.line}" if table.header else "with no header"
    findings.add("Rows", f"{counted(len(kept), 'dated row')}, {under}.")
    if skipped:
        lines = listed([f"line {row.line} {quoted(row.text, 30)}" for row in skipped], 4)
        findings.add("Skipped", f"{counted(len(skipped), 'line')} with no data: {lines}.")
    return kept


def check_widths(table: Table) -> None:
    """A number beyond the header is most likely the second half of one with a decimal comma."""
    if table.header is None or len(table.header.cells) <= table.dates:
        return
    width = len(table.header.cells)
    for row in table.body:
        if any(map(figure, row.cells[width:])) and readings(row.cell(table.dates)):
            raise InvalidInput(
                f"Line {row.line}: {quoted(row.text)} has {len(row.cells)} cells, but the header "
                f"has {width}. Name every column; with decimal commas, separate the cells by "
                "semicolons."
            )


def _date_text(table: Table, findings: Findings) -> Callable[[Row], str]:
    """A row's date. A bare year is completed by any columns for the month, quarter or day."""
    dates, first = table.dates, table.body[0]
    names = [name.lower() for name in table.names]
    parts = [
        at
        for at, name in enumerate(names)
        if name in _PARTS or first.cell(at).lower() in (*MONTHS, "q1", "q2", "q3", "q4")
    ]
    if not (parts and re.fullmatch(r"\d{4}", first.cell(dates))):
        findings.add("Dates", f"From {quoted(table.names[dates])}.")
        return lambda row: row.cell(dates)
    part = max(parts, key=lambda at: _PARTS.get(names[at]) != "Q")
    used = [dates, part, *([names.index("day")] if "day" in names else [])]
    findings.add("Dates", f"From {named([table.names[at] for at in used])}.")
    letter = "Q" if _PARTS.get(names[part]) == "Q" and first.cell(part).isdigit() else ""
    return lambda row: (
        f"{row.cell(dates)}-{letter}{'-'.join(row.cell(at) for at in used[1:])}".strip("-")
    )
