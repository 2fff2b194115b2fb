"""Numbers beside a table: a calculation in the margin, or the sign of a wrongly cut line."""

import re
from itertools import pairwise

from engine.base.errors import InvalidInput, quoted
from engine.readers.series.dates import readings
from engine.readers.series.numerals import figure
from engine.readers.series.table import SAMPLE, Table, spread_over


def is_stray(table: Table, column: int) -> bool:
    """Whether a column with no name is mostly empty, or stands apart beyond an empty one."""
    if table.header is None or column <= table.dates:
        return False
    if (name := table.header.cell(column)) and not figure(name):
        return False
    rows = spread_over(table.body, SAMPLE)
    if any(
        not table.header.cell(at) and not any(row.cell(at) for row in rows)
        for at in range(table.dates + 2, column)[-3:]
    ):
        return True
    return not name and 2 * sum(bool(row.cell(column)) for row in rows) < len(rows)


def check_widths(table: Table, separator: str) -> None:
    """Refuses a line of text whose cells may have slipped from under their names.

    A workbook, which has no `separator`, keeps every cell in its place.
    """
    if not separator or table.header is None or len(table.header.cells) <= table.dates:
        return
    width = len(table.header.cells)
    longer = [
        row
        for row in table.body
        if row.cell(width)
        and any(map(figure, row.cells[width:]))
        and readings(row.cell(table.dates))
    ]
    in_margin = bool(longer) and not separator.startswith(" ") and is_stray(table, width)
    for row in longer:
        is_cut = separator == "," and any(
            re.fullmatch(r"[-+−]?(\d+|\d{1,3}(\.\d{3})+)", whole) and rest[:1].isdigit()
            for whole, rest in pairwise(row.cells[table.dates + 1 : width + 1])
        )
        if is_cut or not in_margin or not all(row.cells[table.dates : width]):
            advice = "Name every column, or remove the extra cells."
            if is_cut:
                advice = "With decimal commas, separate the cells by semicolons."
            raise InvalidInput(
                f"Line {row.line}: {quoted(row.text)} has {len(row.cells)} cells, but the header "
                f"has {width}. {advice}"
            )
