"""What a page shows, as plain data that can be cached, drawn, compared and downloaded."""

import math
from typing import Annotated, Any, Literal, Self

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field

from components.drawing.theme import Role


def _defined(value: Any) -> Any:
    return None if isinstance(value, float) and not math.isfinite(value) else value


def _listed(values: Any) -> list[Any]:
    return [_defined(value) for value in (values.tolist() if hasattr(values, "tolist") else values)]


# Any sequence or array will do. NaN becomes None, which leaves a gap.
Points = Annotated[list[float | None], BeforeValidator(_listed)]
Positions = Annotated[list[float | str | None], BeforeValidator(_listed)]

Form = Literal[
    "line", "dotted line", "dots", "point", "band", "bars", "columns", "region", "bubbles", "cells"
]
Width = Literal["full", "two-thirds", "half", "third", "story"]
"""A chart of the story has its words beside it."""

Region = Literal["top", "lead", "results", "method"]
"""At the top of a main page; in the body of any page; or folded under "How this is measured"."""


class Data(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid")

    def but(self, **changes: Any) -> Self:
        """A copy in which these fields differ."""
        return self.model_copy(update=changes)


class Placed(Data):
    """A block, and where it goes on its page."""

    id: str
    width: Width = "full"
    region: Region = "results"
    joins: str = ""
    """The id of the finding on whose slide it appears, if it is no finding itself."""

    @property
    def is_finding(self) -> bool:
        """Whether it has a slide of its own: any chart, and whatever is titled and not folded."""
        is_open = self.region != "method" and not getattr(self, "folded", False)
        return isinstance(self, Chart) or (is_open and bool(getattr(self, "title", "")))


class Series(Data):
    """`region` shades what lies above `y`; `bubbles` have areas in proportion to `weight`.

    `bars` are stacked, and `columns` stand side by side. A `point` is one dot with its name on it,
    and a `band` shades from `low` up to `y`.

    `cells` is a heat map, with a `weight` for each point (x, y) of a grid.
    """

    name: str
    role: Role
    x: Positions
    y: Points
    form: Form = "line"
    weight: Points = []
    low: Points = []
    label: str = ""
    """A number that follows the name in the plot. It is about the last point."""

    @property
    def is_line(self) -> bool:
        return self.form in ("line", "dotted line") and any(y is not None for y in self.y)

    @property
    def is_labelled(self) -> bool:
        """Such a series is named inside the plot, and any other in a key above it."""
        return bool(self.name) and (self.is_line or self.form in ("point", "band"))

    @property
    def caption(self) -> str:
        return f"{self.name}: {self.label}" if self.label else self.name


class Amount(Data):
    """A number in a table: `text` is shown, and `value` is downloaded."""

    value: Annotated[float | None, BeforeValidator(_defined)]
    text: str


class Link(Data):
    """Words that lead to a page, with some settings changed. None restores a default."""

    text: str
    path: str
    settings: dict[str, str | float | None] = {}


Row = list[Amount | Link | str]

Changes = dict[str, str | float | None]
"""Settings by name. None restores a default."""


class Exhibit(Placed):
    """The title states the finding, the caption says what to see, and the source credits it."""

    title: str
    caption: str = ""
    source: str = ""
    fixed: bool = False
    """Whether it is the same at every setting, as data and stored results are."""


class Chart(Exhibit):
    kind: Literal["chart"] = "chart"
    heading: str = ""
    """A few words above the title: this chart's place in an argument."""
    x_label: str
    y_label: str
    series: list[Series]
    zero_line: bool = True
    """Whether the vertical axis must include zero."""
    x_range: tuple[float, float] | None = None
    y_range: tuple[float, float] | None = None
    x_ticks: dict[str, float] = {}
    """Words in place of the horizontal axis's numbers, and where each goes."""
    y_unit: str = ""
    """It follows each number on the vertical axis."""
    draws: str = ""
    """The setting that takes the heights of the first series, when the user draws over it."""
    weight_label: str = "Share of firms"
    compared: str = ""
    """The series that a pinned scenario adds; by default, the current economy's first line."""
    sets: list[str] = []
    """The settings to which a click on a point gives its x, and then its y."""
    provisional: bool = False
    """The page will draw it again, once the economies that it is compared with are solved."""

    @property
    def quantity(self) -> str:
        """`y_label` with its unit, for files, whose numbers have none."""
        return f"{self.y_label} ({self.y_unit})" if self.y_unit else self.y_label


class Table(Exhibit):
    kind: Literal["table"] = "table"
    columns: list[str]
    rows: list[Row]
    folded: bool = False
    compared: str = ""
    """The column that a pinned scenario adds; by default, the one named for the current economy."""

    @property
    def texts(self) -> list[list[str]]:
        """The words that each cell shows, row by row."""
        return [[cell if isinstance(cell, str) else cell.text for cell in row] for row in self.rows]

    @property
    def numeric(self) -> list[bool]:
        """Which columns hold numbers."""
        columns = range(len(self.columns))
        return [any(isinstance(row[column], Amount) for row in self.rows) for column in columns]


class KeyNumber(Data):
    label: str
    value: Annotated[float | None, BeforeValidator(_defined)]
    digits: int
    unit: str = ""
    note: str = ""
    before: float | None = None
    """In the economy from which a what-if departs."""


class KeyNumbers(Placed):
    kind: Literal["numbers"] = "numbers"
    numbers: list[KeyNumber]


class Button(Data):
    """It changes settings, where None restores a default; on another page, if it has a `path`."""

    label: str
    changes: Changes
    path: str = ""
    key: Literal["", "next", "back", "choice"] = ""
    """What presses it from a clicker or the keyboard. Choices are numbered."""


class Prose(Placed):
    kind: Literal["prose"] = "prose"
    title: str = ""
    paragraphs: list[str]
    equation: str = ""
    answer: str = ""
    """Folded away until it is asked for."""
    symbols: dict[str, str] | None = None
    """What each symbol means, in place of its meaning in the credit model."""
    links: dict[str, str] = {}
    """Each label, and a page's path or an address elsewhere."""
    buttons: list[Button] = []
    folded: bool = False
    maths: bool = False
    """Whether its words and its buttons may hold formulas, marked as in `maths.py`."""
    heading: str = ""
    """A few words above the title: its place in a lesson."""


class Reason(Data):
    """One step of a mechanism: its point in a few words, and then its numbers."""

    point: str
    text: str


class Bar(Data):
    label: str
    value: Annotated[float | None, BeforeValidator(_defined)]
    text: str
    role: Role


class Bars(Data):
    title: str
    bars: list[Bar]
    least_scale: float
    """No smaller value fills the width, so that nothing at all does not look like a lot."""


class Why(Placed):
    """It stands beside a page's first chart. `heading` goes over the bars, and `note` under."""

    kind: Literal["why"] = "why"
    region: Region = "lead"
    title: str = "Why"
    reasons: list[Reason] = []
    heading: str = ""
    bars: list[Bars] = []
    note: str = ""


class Flow(Placed):
    """Boxes joined by arrows: each one's heading and words."""

    kind: Literal["flow"] = "flow"
    title: str
    steps: dict[str, str]
    caption: str = ""


class Symbol(Data):
    """A parameter in a formula. It leads to the control with its `name`."""

    name: str
    symbol: str
    label: str
    value: str
    raised: bool = False


class Formulas(Placed):
    """Each line has a name, and is a run of text and symbols."""

    kind: Literal["formulas"] = "formulas"
    title: str
    lines: dict[str, list[Symbol | str]]
    caption: str = ""


class Buttons(Placed):
    kind: Literal["buttons"] = "buttons"
    buttons: list[Button]


class Notice(Placed):
    """A line about the whole page, and what can be done about it."""

    kind: Literal["notice"] = "notice"
    text: str
    button: Button


class Code(Placed):
    """Listings to copy, by their headings. They start folded."""

    kind: Literal["code"] = "code"
    title: str
    listings: dict[str, str]
    folded: Literal[True] = True


Block = Annotated[
    Chart | Table | KeyNumbers | Prose | Why | Flow | Formulas | Buttons | Notice | Code,
    Field(discriminator="kind"),
]


class View(Data):
    """One page at one setting. The warnings go wherever any of its blocks goes."""

    blocks: list[Block]
    warnings: list[str]
