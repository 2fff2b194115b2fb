"""Rows of text cells, whether they come from a text file or a workbook, and their limits."""

from typing import NamedTuple

LARGEST_FILE = 10_000_000
MOST_ROWS, MOST_COLUMNS = 500_000, 2_000
MOST_CELLS = 3_000_000  # counting the empty ones, which take little or no room in a file

TOO_LARGE = f"is larger than the limit of {LARGEST_FILE // 10**6} MB"
SLIM_DOWN = "Keep only the rows and columns that you need, and save them as CSV."


class Exact(str):
    """A number that a workbook stores as one: its decimal mark is not in doubt."""


class Row(NamedTuple):
    line: int
    cells: list[str]
    runs_on: bool = False
    """Whether a quoted cell holds what look like further lines of the table."""

    def cell(self, column: int) -> str:
        """Its text in that column, which is empty beyond the row's end."""
        return self.cells[column] if column < len(self.cells) else ""

    @property
    def text(self) -> str:
        """All its cells, with spaces between them."""
        return " ".join(filter(None, self.cells))
