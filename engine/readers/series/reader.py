"""From a file's bytes to the spread of each period. Whatever is inferred goes into `Findings`.

The steps are: the cells, the table among them, the series in it, its dates, and its numbers.
"""

import re
from dataclasses import replace
from datetime import date

from engine.base.errors import InvalidInput, quoted
from engine.readers.cells import ENCODING, read_sheets
from engine.readers.findings import Findings, Unsettled, counted, listed
from engine.readers.names import find_name, named
from engine.readers.numbers import figure, is_gap, read_numbers
from engine.readers.rows import LARGEST_FILE, SLIM_DOWN, TOO_LARGE, Row
from engine.readers.series.choice import Series, choose_series
from engine.readers.series.margins import check_widths
from engine.readers.series.observations import observations
from engine.readers.series.options import FileOptions
from engine.readers.series.panels import Panel, find_panel
from engine.readers.series.periods import Period, observations_a_year, period_means
from engine.readers.series.shapes import count_observations, transposed, unfolded, without_flags
from engine.readers.series.table import SAMPLE, find_table
from engine.readers.series.units import in_percent

_ACROSS = {"Line": "Column", "line": "column", "lines": "columns"}
_ACROSS |= {"column": "row", "columns": "rows"}
_UNIT_COLUMN = re.compile(r"(?i)units?(.(of.)?measure)?(:.*)?")


def read_periods(content: bytes, options: FileOptions, findings: Findings) -> list[Period]:
    """The periods of a file. Raises `InvalidInput`: `Unsettled`, if an option can put it right."""
    if len(content) > LARGEST_FILE:
        raise InvalidInput(f"The file {TOO_LARGE}. {SLIM_DOWN}")
    sheets, separator = read_sheets(content, count_observations, findings, options.encoding)
    rows = without_flags(_chosen_sheet(sheets, options.sheet, findings), findings)
    turned = transposed(rows, findings)

    def as_seen(words: str) -> str:
        """What was said of a transposed table, as its owner sees it. Quotations stay."""
        return re.sub(r"“.*?”|\w+", lambda m: _ACROSS.get(m[0], m[0]), words) if turned else words

    try:
        return _read_down(turned or rows, separator, options, findings)
    except InvalidInput as refusal:
        guess = findings.facts.get(ENCODING)
        hint = f" {guess} If it looks wrong, set the encoding." if guess else ""
        refusal.args = (as_seen(str(refusal)) + hint,)
        raise
    finally:
        for topic in findings.facts.keys() - {"File", "Shape"}:
            findings.facts[topic] = as_seen(findings.facts[topic])


def _chosen_sheet(sheets: dict[str, list[Row]], name: str | None, findings: Findings) -> list[Row]:
    if "" in sheets:
        findings.facts.setdefault("File", "A Stata file.")
        return sheets[""]
    names = findings.choices["sheet"] = list(sheets)
    if name:
        name, why = names[find_name(name, [[own] for own in names], "sheet")], ""
    else:
        dated = [own for own in names if count_observations(sheets[own][:SAMPLE]) > 1]
        if len(dated) > 1:
            raise Unsettled(f"Several sheets hold a dated series: {named(dated)}.", "sheet")
        name = (dated or names)[0]
        why = ", the only one with a dated series" if dated and len(names) > 1 else ""
    findings.add("File", f"A workbook, sheet {quoted(name)}{why}.")
    return sheets[name]


def _read_down(
    rows: list[Row], separator: str, options: FileOptions, findings: Findings
) -> list[Period]:
    table = find_table(unfolded(rows, findings), options.date_column, findings)
    check_widths(table, separator)
    panel = find_panel(table)
    chosen = choose_series(panel, options.column, findings)
    (values, full_year), *less = (_values(panel, s, separator, options, findings) for s in chosen)
    for other, _ in less:
        if alone := sorted(values.keys() ^ other.keys()):
            where = f"{counted(len(alone), 'date')} on which only one side has a value"
            findings.add("Gaps", f"The difference leaves out {where}: {listed(alone, 5)}.")
        if not (values := {day: values[day] - other[day] for day in values.keys() & other}):
            raise InvalidInput("The two columns never have a value on the same date.")
    return period_means(values, full_year, options, findings)


def _values(
    panel: Panel, series: Series, separator: str, options: FileOptions, findings: Findings
) -> tuple[dict[date, float], int]:
    """One series' values in percent, and the number of observations in a complete year."""
    table, column = replace(panel.table, body=series.group.rows), series.column
    observed = observations(table, column, panel.notes, options.date_order, findings)
    days, cells, gaps = [], [], []
    for day, row in observed:
        if is_gap(text := row.cell(column)):
            gaps.append(row.line)
        elif found := figure(text):
            days.append(day)
            cells.append((row.line, text, found))
        else:
            fault = f"{quoted(text)} is not a number. Correct it, or empty the cell"
            raise InvalidInput(f"Line {row.line}: {fault}.")
    if not cells:
        raise InvalidInput("The chosen series has no numbers beside a date.")
    where = f"line{'s' * (len(gaps) > 1)} {listed(gaps, 5)}"
    left_out = f"{counted(len(gaps), 'row')} with no value, left out of the means: {where}."
    findings.add("Gaps", left_out if gaps else "Every dated row has a value.")
    full_year = observations_a_year([day for day, _ in observed], findings)

    rows = (row.cells[:20] for _, row in observed[:SAMPLE])
    beside = (cell for row in rows for at, cell in enumerate(row) if at != table.date_column)
    values = read_numbers(cells, separator, findings, options.decimal, beside)
    units = [at for at, name in enumerate(table.names) if _UNIT_COLUMN.fullmatch(name)]
    labels = [*table.texts_over(column), *map(observed[0][1].cell, units)]
    if panel.keys:  # a variable's name may give its unit, but BP alone is a company
        labels += [label for label in series.group.labels if label not in ("BP", "PP")]
    # A title is about the whole table, and has no cell for each column.
    longest = 1 + (len(table.names) > 2)
    titles = [row.text for row in table.above if len(row.cells) <= longest or not row.cell(1)]
    values = in_percent(cells, values, labels, titles, options.unit, findings)
    return dict(zip(days, values, strict=True)), full_year
