"""Give each column a name of its own, from one row of names or from several."""

from collections import Counter
from collections.abc import Sequence

from engine.readers.series.numerals import figure
from engine.readers.series.rows import Row
from engine.readers.series.units import is_unit

_MOST_ROWS = 40  # above the data, among which further names are looked for


def with_spans(rows: Sequence[Row], dates: int) -> list[Row]:
    """The rows above the data, with a name that spans several columns written over each of them.

    A country's name often stands once, over a lower row that repeats the names of its variables.
    """

    def names(row: Row) -> list[str]:
        return [c for c in row.cells[dates + 1 :] if c and not figure(c) and not is_unit(c)]

    def spanned(row: Row) -> Row:
        if len(names(row)) < 2 or not row.cell(dates + 1):
            return row
        cells = row.cells + [""] * (len(lower.cells) - len(row.cells))
        for at in range(dates + 2, len(lower.cells)):
            if not cells[at] and lower.cell(at) and not is_unit(cells[at - 1]):
                cells[at] = cells[at - 1]
        return Row(row.line, cells)

    if not rows:
        return []
    lower = max(rows[-_MOST_ROWS:], key=lambda row: (len(names(row)), len(set(names(row)))))
    if len(set(names(lower))) == len(names(lower)):
        return list(rows)
    return [spanned(row) if row.line < lower.line else row for row in rows]


def column_names(header: Row | None, above: Sequence[Row], dates: int, width: int) -> list[str]:
    """Where the header repeats a name, another row completes it, or else the column's number."""

    def joined(rows: Sequence[Row]) -> list[str]:
        ordered = sorted(rows, key=lambda row: row.line)
        return [
            ", ".join(filter(None, (row.cell(at) for row in ordered)))
            if at > dates and rows[0].cell(at)
            else rows[0].cell(at)
            for at in range(width)
        ]

    def variety(rows: Sequence[Row]) -> int:
        return len(set(joined(rows)))

    used = [header or Row(0, [])]
    others = [row for row in above[-_MOST_ROWS:] if len(row.cells) > dates + 2]
    while others and variety(used) < width:
        best = max(others, key=lambda row: variety([*used, row]))
        if variety([*used, best]) == variety(used):
            break
        used.append(best)
    given = [" ".join(name.split())[:450] for name in joined(used)]
    uses = Counter(given)
    return [
        name if name and uses[name] == 1 else f"{name or 'column'} {at + 1}"
        for at, name in enumerate(given)
    ]
