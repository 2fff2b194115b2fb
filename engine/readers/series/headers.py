"""Give each column a name of its own, from one row of names or from several."""

import re
from collections import Counter
from collections.abc import Sequence

from engine.readers.numbers import figure
from engine.readers.rows import Row
from engine.readers.series.dates import readings
from engine.readers.series.units import is_unit

DATE_WORDS = re.compile(r"(?i)dat[eua]|time|period|day|month|year|yyyy|fecha|jahr|日付|年月|基準日")

_MOST_ROWS = 40  # above the data, among which further names are looked for


def read_header(
    rows: list[Row], date_column: int, used: int, width: int
) -> tuple[list[str], Row | None, list[Row]]:
    """The columns' names, the header among the `rows` above the data, and the rest of those rows.

    The observations fill `used` columns, and the widest row of the body has `width`.
    """

    def merit(row: Row) -> tuple[int, bool, bool, bool, int]:
        """The best tells the most columns apart, is in words, heads the dates and is lowest."""
        corner = row.cell(date_column)
        cells = [c for at, c in enumerate(row.cells[:used]) if at != date_column]
        cells = [cell for cell in cells if re.search(r"\w", cell)]
        if not (heads := bool(DATE_WORDS.match(corner))):
            cells = [cell for cell in cells if not is_unit(cell)]
        words = {cell for cell in cells if heads or not (figure(cell) or readings(cell))}
        # Numbers, such as maturities, are names if they all differ, which codes seldom do.
        names = cells if len(set(cells)) == len(cells) and all(map(figure, cells)) else words
        return len(names), bool(words), heads or not corner, "name" in corner.lower(), row.line

    rows = _with_spans(rows, date_column)
    header = max((row for row in rows[-400:] if merit(row)[0]), key=merit, default=None)
    above, first = [row for row in rows if row is not header], header or Row(0, [])
    return _names(first, above, date_column, max(width, len(first.cells))), header, above


def _with_spans(rows: list[Row], date_column: int) -> list[Row]:
    """The rows above the data, with a name that spans several columns written over each of them.

    A country's name often stands once, over a lower row that repeats the names of its variables.
    """

    def names(row: Row) -> list[str]:
        return [c for c in row.cells[date_column + 1 :] if c and not figure(c) and not is_unit(c)]

    def spanned(row: Row) -> Row:
        if row.line >= lower.line or len(names(row)) < 2 or not row.cell(date_column + 1):
            return row
        cells = row.cells + [""] * (len(lower.cells) - len(row.cells))
        for at in range(date_column + 2, len(lower.cells)):
            if not cells[at] and lower.cell(at) and not is_unit(cells[at - 1]):
                cells[at] = cells[at - 1]
        return Row(row.line, cells)

    candidates = rows[-_MOST_ROWS:] or [Row(0, [])]
    lower = max(candidates, key=lambda row: (len(names(row)), len(set(names(row)))))
    return rows if len(set(names(lower))) == len(names(lower)) else [*map(spanned, rows)]


def _names(header: Row, above: Sequence[Row], date_column: int, width: int) -> list[str]:
    """Where the header repeats a name, another row completes it, or else the column's number."""

    def joined(rows: Sequence[Row]) -> list[str]:
        return [
            ", ".join(filter(None, (row.cell(at) for row in sorted(rows))))
            if at > date_column and header.cell(at)
            else header.cell(at)
            for at in range(width)
        ]

    def variety(*more: Row) -> int:
        return len(set(joined([*used, *more])))

    used, others = [header], [r for r in above[-_MOST_ROWS:] if len(r.cells) > date_column + 2]
    while others and variety() < width and variety(best := max(others, key=variety)) > variety():
        used.append(best)
    given = [" ".join(name.split())[:450] for name in joined(used)]
    uses = Counter(given)
    return [
        name if name and uses[name] == 1 else f"{name or 'column'} {at + 1}"
        for at, name in enumerate(given)
    ]
