"""A sweep, as the settings of a link."""

import contextlib
import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from engine.base.errors import InvalidInput
from engine.base.settings import Numbers, Settings, choice, count, declare
from engine.experiments.summaries import SUMMARIES
from engine.experiments.sweeps.axes import VARIABLES, Axis
from engine.experiments.sweeps.sweep import Sweep, check_apart

MOST_POINTS = 121
"""The most points of a map on a page. Their solutions fit in the cache on the default grids."""

_NAMES = {name: setting.label for name, setting in VARIABLES.items()}


class _Span(Numbers):
    @property
    def allowed(self) -> str:
        return "two numbers with a comma between them, such as 0.1, 0.3"


def _span(label: str) -> Any:
    meaning = "Give the lowest and the highest value, such as 0.1, 0.3, or leave this empty."
    span = _Span(label=label, meaning=meaning, low=-math.inf, high=math.inf, shortest=2, longest=2)
    return declare(None, span)


def _points(default: int, label: str) -> Any:
    meaning = f"The model is solved again at each point. A map may have {MOST_POINTS} in all."
    return count(default, label, meaning, (2, 21, 1))


@contextlib.contextmanager
def _blaming(*names: str) -> Iterator[None]:
    try:
        yield
    except InvalidInput as problem:
        raise InvalidInput(str(problem), *names) from None


@dataclass(frozen=True, kw_only=True)
class MapOptions(Settings):
    """The number to map, and the one or two parameters over which to map it."""

    map_number: str = choice(
        "fragility",
        "Result to map",
        "The number that is measured in each economy.",
        {name: summary.label for name, summary in SUMMARIES.items()},
    )
    map_x: str = choice(
        "theta", "Parameter across", "The parameter that changes from left to right.", _NAMES
    )
    map_x_range: tuple[float, float] | None = _span("Range across (optional)")
    map_x_points: int = _points(9, "Points across")
    map_y: str = choice(
        "none",
        "Parameter up",
        "A second parameter turns the curve into a heat map.",
        {"none": "None: draw a curve"} | _NAMES,
    )
    map_y_range: tuple[float, float] | None = _span("Range up (optional)")
    map_y_points: int = _points(5, "Points up")

    def __post_init__(self) -> None:
        super().__post_init__()
        if (points := math.prod(len(axis.values) for axis in self.axes)) > MOST_POINTS:
            raise InvalidInput(
                f"This map has {points} points, and the page draws at most {MOST_POINTS}. "
                "Ask for fewer, or use the command “credit-cycles sweep”.",
                "map_x_points",
                "map_y_points",
            )

    @property
    def axes(self) -> tuple[Axis, ...]:
        """The axis across and, for a heat map, the axis up."""
        with _blaming("map_x_range"):
            across = Axis.spanning(self.map_x, self.map_x_range, self.map_x_points)
        if self.map_y == "none":
            return (across,)
        with _blaming("map_y_range"):
            up = Axis.spanning(self.map_y, self.map_y_range, self.map_y_points)
        with _blaming("map_y"):
            check_apart((across, up))
        return across, up

    def sweep(self, values: Mapping[str, object]) -> Sweep:
        """The sweep over these axes, in which all points share the settings `values`."""
        return Sweep(values, self.axes)
