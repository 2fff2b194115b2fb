"""A chart or table as a file. Each records the settings, the version and any warning."""

import csv
import io
import textwrap
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from components.drawing.blocks import Amount, Chart, Table
from components.drawing.figures import figure, plain_label
from components.drawing.theme import INK
from engine.version import VERSION

_WIDTH, _PLOT_HEIGHT, _LINE = 1000, 460, 17  # pixels


@dataclass(frozen=True)
class Record:
    parameters: str
    """Every setting of the current economy and of the page, as NAME=VALUE."""
    pinned: Sequence[str]
    warnings: Sequence[str]

    @property
    def lines(self) -> list[str]:
        warnings = [f"Warning: {warning}" for warning in self.warnings]
        return [*warnings, f"Credit Cycles {VERSION}. {self.parameters}", *self.pinned]


def _inert(cell: object) -> object:
    """Spreadsheets run text that starts like a formula, unless an apostrophe leads it."""
    risky = isinstance(cell, str) and cell.lstrip().startswith(("=", "+", "-", "@"))
    return f"'{cell}" if risky else cell


def _rows(exhibit: Chart | Table) -> list[list[Any]]:
    """The header, and then the data."""
    if isinstance(exhibit, Table):
        body = [[c.value if isinstance(c, Amount) else c for c in row] for row in exhibit.rows]
        return [exhibit.columns, *body]
    weighted = any(series.weight for series in exhibit.series)
    rows: list[list[Any]] = [["Series", exhibit.x_label, exhibit.y_label, exhibit.weight_label]]
    for series in exhibit.series:
        weights = series.weight or [None] * len(series.x)
        rows += [[series.name, *point] for point in zip(series.x, series.y, weights, strict=True)]
    return rows if weighted else [row[:3] for row in rows]


def as_csv(exhibit: Chart | Table, record: Record) -> str:
    """The record is in extra columns, which any CSV reader can take. Warnings are on every row."""
    header, *body = _rows(exhibit)
    notes = {"Title": exhibit.title, "Version": VERSION, "Settings": record.parameters}
    notes |= {"Pinned": " ".join(record.pinned)} if record.pinned else {}
    warned = [" ".join(record.warnings)] if record.warnings else []
    rows = [[*header, *["Warnings"] * len(warned), *notes]]
    for index, row in enumerate(body or [[""] * len(header)]):
        rows.append([*row, *warned, *(note if index == 0 else "" for note in notes.values())])
    stream = io.StringIO()
    csv.writer(stream).writerows([map(_inert, row) for row in rows])
    return stream.getvalue()


def as_latex(table: Table, record: Record) -> str:
    """It needs no package beyond `fontenc` with T1."""
    from pylatexenc.latexencode import UnicodeToLatexEncoder

    encoder = UnicodeToLatexEncoder(unknown_char_policy="replace", unknown_char_warning=False)
    escaped = encoder.unicode_to_latex

    def line(cells: Sequence[str]) -> str:  # braces keep a leading [ or * harmless
        return " & ".join(f"{{{escaped(cell)}}}" for cell in cells) + r" \\"

    alignment = "".join("r" if numeric else "l" for numeric in table.numeric)
    notes = [table.caption, table.source, *(f"Warning: {w}" for w in record.warnings)]
    return "\n".join(
        [
            *(f"% {' '.join(text.split())}" for text in record.lines),
            r"\begin{table}",
            r"\centering",
            rf"\caption{{{escaped(table.title)}}}",
            rf"\begin{{tabular}}{{{alignment}}}",
            r"\hline",
            line(table.columns),
            r"\hline",
            *map(line, table.texts),
            r"\hline",
            r"\end{tabular}",
            rf"\par\smallskip{{\footnotesize {escaped(' '.join(filter(None, notes)))}\par}}",
            r"\end{table}",
            "",
        ]
    )


def as_picture(chart: Chart, record: Record) -> dict[str, Any]:
    """A figure that stands alone, with title, legend and notes. The browser draws the file."""
    title = textwrap.wrap(chart.title, 85)
    texts = filter(None, [chart.caption, chart.source, *record.lines])
    notes = [line for text in texts for line in textwrap.wrap(text, 140)]
    top, bottom = 24 + 28 * len(title), 90 + _LINE * len(notes)
    picture = figure(chart)
    picture["layout"] |= {
        "width": _WIDTH,
        "height": top + _PLOT_HEIGHT + bottom,
        "margin": {"l": 80, "r": 20, "t": top, "b": bottom},
        "paper_bgcolor": "white",
        "showlegend": True,
        "annotations": [
            _note(title, size=20, y=1, yanchor="bottom", yshift=14),
            _note(notes, size=12, y=0, yanchor="top", yshift=-75),
        ],
    }
    return picture


def _note(lines: Sequence[str], size: int, **position: object) -> dict[str, Any]:
    return {
        "text": "<br>".join(map(plain_label, lines)),
        "font": {"size": size, "color": INK},
        "showarrow": False,
        "align": "left",
        "xref": "paper",
        "yref": "paper",
        "x": 0,
        "xanchor": "left",
        "xshift": -65,
        **position,
    }
