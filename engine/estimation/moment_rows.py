"""From the bytes of a file of moments to its rows."""

import contextlib
import re
import unicodedata

from engine.analysis.firms.moments import describe
from engine.base.errors import InvalidInput
from engine.estimation.targets import moment_names
from engine.readers.series.books import is_book, load_sheets
from engine.readers.series.findings import Findings
from engine.readers.series.names import named
from engine.readers.series.numerals import figure
from engine.readers.series.options import Unsettled
from engine.readers.series.rows import Row, tidy
from engine.readers.series.text import SEPARATORS, decode, split_cells

LARGEST_FILE = 200_000
TOO_LARGE = f"A file of moments may have at most {LARGEST_FILE:,} bytes."


def key(cell: str) -> str:
    """A cell's text in a form for comparing names, whatever its case, spacing and punctuation."""
    return "_".join(re.findall(r"[^\W_]+", unicodedata.normalize("NFKC", cell).casefold()))


NAMES = {
    key(spelling): name
    for name in (*moment_names("aer2026"), *moment_names("nber2021"))
    for spelling in (name, describe(name))
}
"""Each moment's name, by the `key` of that name or of its description on the page."""


def _moments_in(rows: list[Row]) -> int:
    return sum(
        any(key(cell) in NAMES for cell in row.cells) and any(map(figure, row.cells))
        for row in rows
    )


def moment_rows(content: bytes) -> tuple[list[Row], str]:
    """A file's rows, and its separator: the one under which most lines hold a moment and a number.

    A spreadsheet's separator is empty.
    """
    if len(content) > LARGEST_FILE:
        raise InvalidInput(TOO_LARGE)
    readings: list[tuple[list[Row], str]] = []
    if is_book(content):
        sheets = {name: rows for name, rows in load_sheets(content).items() if _moments_in(rows)}
        if len(sheets) > 1:
            raise InvalidInput(f"Several sheets hold moments: {named(list(sheets))}. Keep one.")
        readings = [(rows, "") for rows in sheets.values()]
    else:
        try:
            text = decode(content, None, Findings())
        except Unsettled as doubt:
            raise InvalidInput(f"{doubt} Save it as CSV in UTF-8.") from None
        for separator in filter(text.__contains__, SEPARATORS):
            with contextlib.suppress(InvalidInput):
                readings.append((list(tidy(split_cells(text, separator))), separator))
    rows, separator = max(readings, key=lambda found: _moments_in(found[0]), default=([], ""))
    if not _moments_in(rows):
        raise InvalidInput(
            "No line holds a moment's name and a number. The header is "
            "“moment,value,standard_error”, a line is like “mean_spread,0.0287,0.0048”, and "
            "quotation marks come in pairs."
        )
    return rows, separator
