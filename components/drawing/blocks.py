"""What a page shows, as plain data that can be cached, drawn, compared and downloaded."""

import math
from typing import Annotated, Any, Literal

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field

from components.drawing.theme import Role


def _defined(value: Any) -> Any:
    return None if isinstance(value, float) and not math.isfinite(value) else value


def _listed(values: Any) -> list[Any]:
    return [_defined(value) for value in (values.tolist() if hasattr(values, "tolist") else values)]


# Any sequence or array will do. NaN becomes None, which leaves a gap.
Points = Annotated[list[float | None], BeforeValidator(_listed)]
Positions = Annotated[list[float | str | None], BeforeValidator(_listed)]

Form = Literal["line", "dotted line", "dots", "bars", "columns", "region", "bubbles", "cells"]
Width = Literal["full", "two-thirds", "half", "third"]


class Data(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid")


class Series(Data):
    """`region` shades what lies above `y`; `bubbles` have areas in proportion to `weight`.

    `bars` are stacked, and `columns` stand side by side.

    `cells` is a heat map, with a `weight` for each point (x, y) of a grid.
    """

    name: str
    role: Role
    x: Positions
    y: Points
    form: Form = "line"
    weight: Points = []


class Amount(Data):
    """A number in a table: `text` is shown, and `value` is downloaded."""

    value: Annotated[float | None, BeforeValidator(_defined)]
    text: str


class Exhibit(Data):
    """The title states the finding, the caption says what to see, and the source credits it."""

    id: str
    title: str
    caption: str = ""
    source: str = ""
    width: Width = "full"


class Chart(Exhibit):
    kind: Literal["chart"] = "chart"
    x_label: str
    y_label: str
    series: list[Series]
    zero_line: bool = True
    """Whether the vertical axis must include zero."""
    x_range: tuple[float, float] | None = None
    y_range: tuple[float, float] | None = None
    draws: str = ""
    """The setting that takes the heights of the first series, when the user draws over it."""
    weight_label: str = "Share of firms"
    compared: str = ""
    """The series that a pinned scenario adds; by default, the current economy's first line."""
    sets: list[str] = []
    """The settings to which a click on a point gives its x, and then its y."""


class Table(Exhibit):
    kind: Literal["table"] = "table"
    columns: list[str]
    rows: list[list[Amount | str]]
    folded: bool = False

    @property
    def texts(self) -> list[list[str]]:
        return [[cell if isinstance(cell, str) else cell.text for cell in row] for row in self.rows]

    @property
    def numeric(self) -> list[bool]:
        """Which columns hold numbers."""
        columns = range(len(self.columns))
        return [any(isinstance(row[column], Amount) for row in self.rows) for column in columns]


class KeyNumber(Data):
    label: str
    value: str
    note: str = ""


class KeyNumbers(Data):
    kind: Literal["numbers"] = "numbers"
    id: str
    numbers: list[KeyNumber]
    width: Width = "full"


class Prose(Data):
    kind: Literal["prose"] = "prose"
    id: str
    title: str = ""
    paragraphs: list[str]
    equation: str = ""
    answer: str = ""
    """Folded away until it is asked for."""
    symbols: dict[str, str] | None = None
    """What each symbol means, in place of its meaning in the credit model."""
    width: Width = "full"


class Signpost(Data):
    path: str
    title: str
    text: str


class Signposts(Data):
    kind: Literal["signposts"] = "signposts"
    id: str
    signposts: list[Signpost]
    width: Width = "full"


class Button(Data):
    """It changes settings, where None restores a default; on another page, if it has a `path`."""

    label: str
    changes: dict[str, str | float | None]
    path: str = ""


class Buttons(Data):
    kind: Literal["buttons"] = "buttons"
    id: str
    buttons: list[Button]
    width: Width = "full"


class Notice(Data):
    """A line about the whole page, and what can be done about it."""

    kind: Literal["notice"] = "notice"
    id: str
    text: str
    button: Button
    width: Width = "full"


class Code(Data):
    """Listings to copy, by their headings. They start folded."""

    kind: Literal["code"] = "code"
    id: str
    title: str
    listings: dict[str, str]
    width: Width = "full"


Block = Annotated[
    Chart | Table | KeyNumbers | Prose | Signposts | Buttons | Notice | Code,
    Field(discriminator="kind"),
]


class View(Data):
    """One page at one setting. The warnings go wherever any of its blocks goes."""

    blocks: list[Block]
    warnings: list[str]
