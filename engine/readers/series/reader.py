"""From a file's bytes to the spread of each period. Whatever is inferred goes into `Findings`."""

from collections.abc import Sequence
from datetime import date
from itertools import pairwise
from statistics import median_low

from engine.base.errors import InvalidInput, quoted
from engine.readers.series.columns import check_widths, choose_column, dated_rows
from engine.readers.series.date_order import settle_dates
from engine.readers.series.decoding import decode
from engine.readers.series.delimited import split_rows
from engine.readers.series.findings import Findings, counted, listed
from engine.readers.series.numerals import Written, figure, is_gap, settle_mark, values_under
from engine.readers.series.options import LARGEST_FILE, SLIM_DOWN, TOO_LARGE, FileOptions
from engine.readers.series.rows import Row
from engine.readers.series.table import SAMPLE, find_table
from engine.readers.series.units import in_percent
from engine.readers.series.windows import Period, period_means
from engine.readers.series.workbook import is_archive, sheet_rows

_FREQUENCIES = (  # the usual step in days, and the observations that make a year complete
    ("Daily", range(1, 4), 240),
    ("Weekly", range(6, 9), 52),
    ("Monthly", range(28, 34), 12),
    ("Quarterly", range(88, 95), 4),
    ("Half-yearly", range(180, 187), 2),
    ("Annual", range(362, 369), 1),
)


def read_periods(content: bytes, options: FileOptions, findings: Findings) -> list[Period]:
    """Raises `InvalidInput`: `Unsettled`, if one of the options can put it right."""
    if len(content) > LARGEST_FILE:
        raise InvalidInput(f"The file {TOO_LARGE}. {SLIM_DOWN}")
    if is_archive(content):
        rows, separator = sheet_rows(content, options.sheet, findings), ""
    else:
        rows, separator = split_rows(decode(content, options.encoding, findings), findings)
    table = find_table(rows, options.date_column, findings)
    check_widths(table)
    column = choose_column(table, options.column, findings)
    dated = dated_rows(table, column, findings)
    days = settle_dates([cell for _, cell in dated], options.date_order, findings)
    full_year = _describe_calendar(days, findings)

    cells = _figures([row for row, _ in dated], column, findings)
    if mark := options.decimal:
        findings.add("Numbers", f"Decimal {mark}, as you chose.")
    else:
        beside = (
            cell
            for row, _ in dated[:SAMPLE]
            for at, cell in enumerate(row.cells[:20])
            if at != table.dates
        )
        mark = settle_mark(cells, beside, separator, findings)
    values = values_under(cells, mark)
    values = in_percent(cells, values, table.labels(column), options.unit, findings)

    day_of = {row.line: day for (row, _), day in zip(dated, days, strict=True)}
    series = _by_day([day_of[line] for line, _, _ in cells], cells, values, findings)
    return period_means(series, full_year, options, findings)


def _describe_calendar(days: Sequence[date], findings: Findings) -> int:
    """Returns the number of observations in a complete year."""
    steps = [(later - day).days for day, later in pairwise(sorted(set(days)))]
    step = median_low(steps or [365])
    name, full_year = next(
        ((name, count) for name, usual, count in _FREQUENCIES if step in usual),
        (f"About every {step} days", 365 // step),
    )
    findings.add("Dates", f"{name}, {min(days)} to {max(days)}.")
    return full_year


def _figures(rows: Sequence[Row], column: int, findings: Findings) -> list[Written]:
    cells, gaps = [], []
    for row in rows:
        if is_gap(text := row.cell(column)):
            gaps.append(row.line)
        elif found := figure(text):
            cells.append((row.line, text, found))
        else:
            raise InvalidInput(
                f"Line {row.line}: {quoted(text)} is not a number. Correct it, or empty the cell."
            )
    if not cells:
        raise InvalidInput("The column has no numbers beside a date.")
    where = f"line{'s' * (len(gaps) > 1)} {listed(gaps, 5)}"
    left_out = f"{counted(len(gaps), 'row')} with no value, left out of the means: {where}."
    findings.add("Gaps", left_out if gaps else "Every dated row has a value.")
    return cells


def _by_day(
    days: Sequence[date], cells: Sequence[Written], values: Sequence[float], findings: Findings
) -> dict[date, float]:
    first: dict[date, int] = {}
    for index, day in enumerate(days):
        if values[earlier := first.setdefault(day, index)] != values[index]:
            raise InvalidInput(
                f"Line {cells[index][0]}: {day} has the value {quoted(cells[index][1])}, but on "
                f"line {cells[earlier][0]} it has {quoted(cells[earlier][1])}. Keep one series, "
                "with one line for each date."
            )
    if repeats := len(days) - len(first):
        findings.add("Skipped", f"{counted(repeats, 'exact repeat')} of an earlier date and value.")
    return {day: values[index] for day, index in first.items()}
