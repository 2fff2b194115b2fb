"""A chart or table as a file. Each records the settings, the version and any warning."""

import re
import textwrap
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from components.downloads.cells import csv_text
from components.drawing.blocks import Amount, Chart, Exhibit, Table
from components.drawing.figures import plain_label
from engine.version import VERSION

_LONGEST_WARNING = 800  # characters on a slide, whose metadata has the rest


@dataclass(frozen=True)
class Record:
    parameters: str
    """Every setting of the current economy and of the page, as NAME=VALUE."""
    pinned: Sequence[str]
    warnings: Sequence[str]
    economy: str = ""
    """The preset, and only what differs from it, in words."""
    others: Mapping[str, str] = field(default_factory=dict)
    """The same of each economy that is drawn beside it, with its name, by the role of its lines."""

    @property
    def lines(self) -> list[str]:
        """The warnings, the release with every setting, and the pinned economies."""
        warnings = [f"Warning: {warning}" for warning in self.warnings]
        return [*warnings, f"Credit Cycles {VERSION}. {self.parameters}".strip(), *self.pinned]

    def of(self, exhibit: Exhibit) -> "Record":
        """What may be said of `exhibit`. One that no setting changes is credited to none."""
        return Record("", [], []) if exhibit.fixed else self


def _rows(exhibit: Chart | Table) -> list[list[Any]]:
    """The header, and then the data."""
    if isinstance(exhibit, Table):
        body = [
            [c.value if isinstance(c, Amount) else text for c, text in zip(*row, strict=True)]
            for row in zip(exhibit.rows, exhibit.texts, strict=True)
        ]
        return [exhibit.columns, *body]
    weighted = any(series.weight for series in exhibit.series)
    rows: list[list[Any]] = [["Series", exhibit.x_label, exhibit.quantity, exhibit.weight_label]]
    for series in exhibit.series:
        weights = series.weight or [None] * len(series.x)
        edges = (
            {", upper edge": series.y, ", lower edge": series.low} if series.low else {"": series.y}
        )
        for edge, heights in edges.items():
            points = zip(series.x, heights, weights, strict=True)
            rows += [[series.name + edge, *point] for point in points]
    return rows if weighted else [row[:3] for row in rows]


def as_csv(exhibit: Chart | Table, record: Record) -> str:
    """The record is in extra columns, which any CSV reader can take. Warnings are on every row."""
    header, *body = _rows(exhibit)
    record = record.of(exhibit)
    notes = {"Title": exhibit.title, "Version": VERSION, "Settings": record.parameters}
    notes |= {"Source": exhibit.source} if exhibit.source else {}
    notes |= {"Pinned": " ".join(record.pinned)} if record.pinned else {}
    warned = [" ".join(record.warnings)] if record.warnings else []
    rows = [[*header, *["Warnings"] * len(warned), *notes]]
    for index, row in enumerate(body or [[""] * len(header)]):
        rows.append([*row, *warned, *(note if index == 0 else "" for note in notes.values())])
    return csv_text(rows)


def source_line(chart: Chart, record: Record) -> str:
    """The credit under a slide: the economies that are drawn, and then the chart's own source."""
    source = re.sub(
        r"Solved (live|ahead)(\.|, (a))", lambda found: (found[3] or "").upper(), chart.source
    )
    record, drawn = record.of(chart), {series.role for series in chart.series}
    credit = "; ".join(filter(None, ["Credit Cycles", record.economy]))
    others = [f"{words}." for role, words in record.others.items() if role in drawn]
    return " ".join(" ".join([f"Source: {credit}.", *others, source]).split())


def slide_words(chart: Chart, record: Record) -> dict[str, Any]:
    """What `assets/js/features/pictures.js` writes around a figure, and into its metadata."""
    own = record.of(chart)
    keyed = [s.name for s in chart.series if s.name and not s.is_labelled and s.form != "cells"]
    warned = textwrap.shorten(" ".join(own.warnings), _LONGEST_WARNING, placeholder=" …")
    return {
        "title": chart.title,
        "quantity": chart.quantity,
        "keyed": [*map(plain_label, keyed)],
        "notes": [*[f"Warning: {warned}"] * bool(warned), source_line(chart, record)],
        "record": " ".join(own.lines),
    }
