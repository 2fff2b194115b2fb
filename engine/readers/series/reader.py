"""From a file's bytes to the spread of each period. Whatever is inferred goes into `Findings`."""

import re
from collections.abc import Sequence
from datetime import date
from itertools import pairwise
from statistics import median_low

from engine.base.errors import InvalidInput, quoted
from engine.readers.series.books import is_book, sheet_rows
from engine.readers.series.columns import Series, choose_series
from engine.readers.series.dating import date_texts, dated_rows, settle_dates
from engine.readers.series.findings import Findings, counted, listed
from engine.readers.series.numerals import Written, figure, is_gap, settle_mark, values_under
from engine.readers.series.options import LARGEST_FILE, SLIM_DOWN, TOO_LARGE, FileOptions
from engine.readers.series.panels import Panel, find_panel
from engine.readers.series.rows import Row
from engine.readers.series.shapes import transposed, unfolded, without_flags
from engine.readers.series.strays import check_widths
from engine.readers.series.table import SAMPLE, find_table
from engine.readers.series.text import decode, split_rows
from engine.readers.series.units import in_percent
from engine.readers.series.windows import Period, period_means

_ACROSS = {
    "Line": "Column",
    "line": "column",
    "lines": "columns",
    "Several columns": "Several rows",
    "more than one column": "more than one row",
    "no column called": "no row called",
}
_UNIT_COLUMN = re.compile(r"(?i)units?(.(of.)?measure)?(:.*)?")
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
    if is_book(content):
        rows, separator = sheet_rows(content, options.sheet, findings), ""
    else:
        rows, separator = split_rows(decode(content, options.encoding, findings), findings)
    rows = without_flags(rows, findings)
    if (turned := transposed(rows, findings)) is None:
        return _read_down(rows, separator, options, findings)
    try:
        return _read_down(turned, separator, options, findings)
    except InvalidInput as refusal:
        refusal.args = (_turned(str(refusal)),)
        raise
    finally:
        for topic in findings.facts.keys() - {"File", "Shape"}:
            findings.facts[topic] = _turned(findings.facts[topic])


def _turned(message: str) -> str:
    """What was said of a transposed table, as its owner sees it. Quotations stay as they are."""
    return re.sub(rf"“.*?”|\b({'|'.join(_ACROSS)})\b", lambda m: _ACROSS.get(m[0], m[0]), message)


def _read_down(
    rows: list[Row], separator: str, options: FileOptions, findings: Findings
) -> list[Period]:
    table = find_table(unfolded(rows, findings), options.date_column, findings)
    check_widths(table, separator)
    panel = find_panel(table, date_texts(table, findings))
    chosen = choose_series(panel, options.column, findings)
    (series, full_year), *less = (_series(panel, s, separator, options, findings) for s in chosen)
    for other, _ in less:
        both = {day: value - other[day] for day, value in series.items() if day in other}
        if not both:
            raise InvalidInput("The two columns never have a value on the same date.")
        if alone := sorted(series.keys() ^ other.keys()):
            findings.add(
                "Gaps",
                f"The difference leaves out {counted(len(alone), 'date')} on which only one side "
                f"has a value: {listed(alone, 5)}.",
            )
        series = both
    return period_means(series, full_year, options, findings)


def _series(
    panel: Panel, series: Series, separator: str, options: FileOptions, findings: Findings
) -> tuple[dict[date, float], int]:
    """One series' values in percent, and the number of observations in a complete year."""
    (table, texts), column = panel.part(series.group), series.column
    dated = dated_rows(table, texts, panel.notes, column, findings)
    days = settle_dates([cell for _, cell in dated], options.date_order, findings)
    observed = [(day, row) for day, (row, _) in zip(days, dated, strict=True)]
    cells = _figures([row for _, row in observed], column, findings)
    full_year = _describe_calendar(days, findings)
    if mark := options.decimal:
        findings.add("Numbers", f"Decimal {mark}, as you chose.")
    else:
        rows = (row.cells[:20] for _, row in observed[:SAMPLE])
        beside = (cell for row in rows for at, cell in enumerate(row) if at != table.dates)
        mark = settle_mark(cells, beside, separator, findings)
    units = [at for at, name in enumerate(table.names) if _UNIT_COLUMN.fullmatch(name)]
    labels = [*table.texts_over(column), *map(observed[0][1].cell, units)]
    if panel.keys:  # a variable's name may give its unit, but BP alone is a company
        labels += [label for label in series.group.labels if label not in ("BP", "PP")]
    values = values_under(cells, mark)
    values = in_percent(cells, values, labels, table.titles, options.unit, findings)
    days = [day for day, row in observed if not is_gap(row.cell(column))]
    return _by_day(days, cells, values, findings), full_year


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
        raise InvalidInput("The chosen series has no numbers beside a date.")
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
