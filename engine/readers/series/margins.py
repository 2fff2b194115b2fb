"""Numbers beside a table: a calculation in the margin, or the sign of a wrongly cut line."""

import re
from itertools import pairwise

from engine.base.errors import InvalidInput, quoted
from engine.readers.numbers import figure
from engine.readers.series.dates import readings
from engine.readers.series.table import SAMPLE, Table, sample


def is_in_margin(table: Table, column: int) -> bool:
    """Whether a column with no name is mostly empty, or stands apart beyond an empty one."""
    if table.header is None or column <= table.date_column:
        return False
    if (name := table.header.cell(column)) and not figure(name):
        return False
    rows = sample(table.body, SAMPLE)
    before = range(table.date_column + 2, column)[-3:]
    is_apart = any(not any(row.cell(at) for row in (table.header, *rows)) for at in before)
    return is_apart or (not name and 2 * sum(bool(row.cell(column)) for row in rows) < len(rows))


def check_widths(table: Table, separator: str) -> None:
    """Refuses a line of text whose cells may have slipped from under their names.

    A workbook, which has no `separator`, keeps every cell in its place.
    """
    width, first = len(table.header.cells) if table.header else 0, table.date_column
    if not separator or width <= first:
        return
    has_margin = not separator.startswith(" ") and is_in_margin(table, width)
    for row in (row for row in table.body if row.cell(width)):
        if not (any(map(figure, row.cells[width:])) and readings(row.cell(first))):
            continue
        is_cut = separator == "," and any(
            re.fullmatch(r"[-+−]?(\d+|\d{1,3}(\.\d{3})+)", whole) and rest[:1].isdigit()
            for whole, rest in pairwise(row.cells[first + 1 : width + 1])
        )
        if is_cut or not has_margin or not all(row.cells[first:width]):
            advice = "Name every column, or remove the extra cells."
            if is_cut:
                advice = "With decimal commas, separate the cells by semicolons."
            raise InvalidInput(
                f"Line {row.line}: {quoted(row.text)} has {len(row.cells)} cells, but the header "
                f"has {width}. {advice}"
            )
