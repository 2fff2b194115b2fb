"""Rows of text cells, whether they come from a text file or from a workbook."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from engine.base.errors import InvalidInput
from engine.readers.series.options import SLIM_DOWN

MOST_ROWS, MOST_COLUMNS = 500_000, 2_000
MOST_CELLS = 3_000_000  # counting the empty ones, which take little or no room in a file
TOO_MANY_CELLS = f"The file spans over {MOST_CELLS:,} cells. {SLIM_DOWN}"

_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u200c\u200d\u200e\u200f\u2060\x1a\x00"))


class Exact(str):
    """A number that a workbook stores as one: its decimal mark is not in doubt."""


class Row(NamedTuple):
    line: int
    cells: list[str]

    def cell(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""

    @property
    def text(self) -> str:
        return " ".join(filter(None, self.cells))


def _clean(cell: str) -> str:
    if isinstance(cell, Exact):
        return cell
    if not cell.isprintable():
        cell = " ".join(cell.translate(_INVISIBLE).split())
    if cell.startswith('="'):  # two ways to make a spreadsheet keep a cell as text
        return cell[1:].strip('" ')
    return cell.strip("' ")


def tidy(lines: Iterable[tuple[int, Sequence[str]]]) -> Iterator[Row]:
    """Numbered lines without padding, empty rows, or empty cells at their ends."""
    for count, (line, raw) in enumerate(lines):
        if count >= MOST_ROWS:
            raise InvalidInput(f"The file has more than {MOST_ROWS:,} rows. {SLIM_DOWN}")
        if any(raw[MOST_COLUMNS:]):
            raise InvalidInput(f"Line {line} has more than {MOST_COLUMNS:,} columns. {SLIM_DOWN}")
        cells = [_clean(cell) for cell in raw[:MOST_COLUMNS]]
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            yield Row(line, cells)
