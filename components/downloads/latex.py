"""A table as LaTeX that fits the text of an `article`, at 10, 11 or 12 points.

Words wrap within their columns. If that is not enough the type gets smaller, and then the table is
printed in parts, which repeat its first column or its headings. Nothing is scaled or left out.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from components.downloads.exhibits import Record
from components.downloads.latex_text import SPACE, escaped, line_count, words
from components.drawing.blocks import Table


class _Type(NamedTuple):
    command: str
    line: float
    """The width of the text, in ems of this type."""
    page: int
    """How many lines of it fit on a page, with room for a caption."""


_TYPES = (
    _Type(r"\normalsize", 32.8, 34),
    _Type(r"\small", 35.6, 37),
    _Type(r"\footnotesize", 38.8, 41),
)
_GAP = 0.9  # ems between two columns
_COMFORTABLE = 12.0  # ems: a column of words is narrower than this only if it has to be
_ROW_GAP = 0.2  # of a line, where rows wrap


class _Column(NamedTuple):
    cells: list[str]
    """The heading, and then the entries."""
    is_numeric: bool
    least: float
    """The width of its longest word. Like the others, it is in ems and includes the gap."""
    comfortable: float
    unwrapped: float


def _column(cells: list[str], is_numeric: bool) -> _Column:
    parts = [[part.width for word in words(cell) for part in word] for cell in cells]
    lines = [sum(widths) + SPACE * (len(widths) - 1) for widths in parts]
    least = max((width for widths in parts for width in widths), default=0)
    comfortable = max(least, min(max(lines[1:], default=0), _COMFORTABLE))
    return _Column(cells, is_numeric, *(_GAP + x for x in (least, comfortable, max(least, *lines))))


def _groups(columns: Sequence[_Column], line: float) -> list[list[_Column]]:
    """As few groups of columns as fit, of about equal length. Each starts with the first column."""
    first, *others = columns
    for count in range(1, len(others)):
        shares = np.array_split(np.arange(len(others)), count)
        groups = [[first, *(others[at] for at in share)] for share in shares]
        if all(first.comfortable + sum(c.least for c in group[1:]) <= line for group in groups):
            return groups
    return [[first, other] for other in others] or [[first]]


def _widths(columns: Sequence[_Column], line: float) -> list[float]:
    """Each column gets its longest word. What is left goes to entries first, and then headings."""
    widths = np.array([column.least for column in columns])
    for wanted in ([c.comfortable for c in columns], [c.unwrapped for c in columns]):
        lack = np.maximum(wanted - widths, 0)
        widths += lack * min((line - widths.sum()) / max(lack.sum(), 1e-9), 1)
    return [float(width) for width in widths]


def _tabulars(
    columns: Sequence[_Column], kind: _Type, room: float
) -> Iterator[tuple[float, list[str]]]:
    """One `tabular` for each run of rows that fits in `room` lines, with its height in lines."""
    widths = [width - _GAP for width in _widths(columns, kind.line)]
    rows = [*zip(*(column.cells for column in columns), strict=True)]
    heights = [max(map(line_count, row, [width + 1e-6 for width in widths])) for row in rows]
    wraps = max(heights[1:], default=1) > 1

    def cell(text: str, column: _Column, width: float, place: str) -> str:
        if line_count(text, width + 1e-6) == 1:
            return f"{{{escaped(text)}}}"  # braces keep a leading [ or * harmless
        ragged = r"\raggedleft" if column.is_numeric else r"\raggedright"
        return rf"\parbox[{place}]{{{width:.2f}em}}{{{ragged}\strut {escaped(text)}\strut}}"

    def line(row: Sequence[str], place: str) -> str:
        cells = (cell(*entry, place) for entry in zip(row, columns, widths, strict=True))
        return " & ".join(cells) + (rf" \\[{_ROW_GAP}em]" if wraps else r" \\")

    alignment = "".join("r" if column.is_numeric else "l" for column in columns)
    head = [rf"\begin{{tabular}}{{{alignment}}}", r"\hline", line(rows[0], "b"), r"\hline"]
    foot, body, used = [r"\hline", r"\end{tabular}\par\smallskip"], list[str](), heights[0] + 1.0
    for row, height in zip(rows[1:], heights[1:], strict=True):
        if body and used + height > room:
            yield used, [*head, *body, *foot]
            body, used = [], heights[0] + 1.0
        body.append(line(row, "t"))
        used += height + _ROW_GAP * wraps
    yield used, [*head, *body, *foot]


def _notes(notes: str, lines: int) -> Iterator[tuple[float, list[str]]]:
    """The notes under the table, in paragraphs of at most so many lines."""
    line, rest = _TYPES[-1].line, notes.split()
    while rest:
        count = len(rest)
        while (height := line_count(" ".join(rest[:count]), line)) > lines and count > 1:
            count //= 2
        yield height, [rf"{{\footnotesize\raggedright {escaped(' '.join(rest[:count]))}\par}}"]
        rest = rest[count:]


def _pages(table: Table, columns: Sequence[_Column], notes: str, kind: _Type) -> list[list[str]]:
    """The lines of LaTeX for each page that the table and its notes fill."""
    room = kind.page - 1.3 * (line_count(table.title, 28) - 1)
    parts = [part for group in _groups(columns, kind.line) for part in _tabulars(group, kind, room)]
    pages, used = [list[str]()], 0.0
    for height, part in (*parts, *_notes(notes, int(room))):
        if used and used + height > room:
            pages, used = [*pages, []], 0.0
        pages[-1] += part
        used += height
    return pages


def as_latex(table: Table, record: Record) -> str:
    """One `table`, or several if it is longer than a page. It needs `fontenc` with T1, no more.

    Raises InvalidInput if a name has a letter that LaTeX's standard fonts lack.
    """
    record = record.of(table)
    cells = [list(column) for column in zip(table.columns, *table.texts, strict=True)]
    columns = [*map(_column, cells, table.numeric)]
    notes = " ".join([table.caption, table.source, *(f"Warning: {w}" for w in record.warnings)])
    for kind in _TYPES:
        if kind is _TYPES[-1] or sum(column.comfortable for column in columns) <= kind.line:
            pages = _pages(table, columns, notes, kind)
            if len(pages) == 1:
                break

    lines = [f"% {' '.join(text.split())}" for text in record.lines]
    for index, page in enumerate(pages):
        title = rf"\caption{{{escaped(table.title)}}}"
        lines += [
            r"\begin{table}" + "[p]" * (len(pages) > 1),
            r"\centering",
            r"\tablename~\thetable, continued\par" if index else title,
            rf"\smallskip{kind.command}\setlength{{\tabcolsep}}{{{_GAP / 2}em}}",
            *page,
            r"\end{table}",
        ]
    return "\n".join([*lines, ""])
