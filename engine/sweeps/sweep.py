"""A sweep's points, what is measured at each, and how far that can be trusted."""

import itertools
import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

from engine.errors import InvalidInput
from engine.experiments.crisis import SHORT_OF_TARGET
from engine.holders import provisos, require_effect
from engine.parameters import BELIEFS, Parameters
from engine.study import CURRENT, Study, parameters_of
from engine.summaries import SUMMARIES, SUMMARY_OPTIONS
from engine.sweeps.axes import Axis

Place = tuple[float, ...]
"""A value on each axis."""

MARKS = {  # the most serious first
    "undefined": "undefined",
    "approximate": "approximate",
    "grid_limited": "limited by the grid",
    "short_of_target": "short of the spread target",
    "other": "subject to another caveat",
}
_TELLTALES = {  # in a study's warnings
    ": approximate: ": "approximate",
    ": limited by the grid: ": "grid_limited",
    "target is out of reach": "short_of_target",
    SHORT_OF_TARGET: "short_of_target",
}


@dataclass(frozen=True)
class Point:
    numbers: dict[str, float]
    """By the summary's name. NaN where it is undefined."""
    warnings: tuple[str, ...]

    @property
    def marks(self) -> list[str]:
        found = {_mark_of(warning) for warning in self.warnings}
        if not all(map(math.isfinite, self.numbers.values())):
            found.add("undefined")
        return [mark for mark in MARKS if mark in found]


def _mark_of(warning: str) -> str:
    return next((mark for words, mark in _TELLTALES.items() if words in warning), "other")


def measure(summaries: Sequence[str], study: Study) -> Point:
    numbers = {name: float(SUMMARIES[name].measure(study)) for name in summaries}
    own = [w for w in study.warnings if w not in provisos(study.parameters)]  # not all points'
    return Point(numbers, tuple(w.replace(CURRENT, "This economy") for w in own))


def measure_afresh(summaries: Sequence[str], values: Mapping[str, object]) -> Point:
    """The task that a `Mapper` hands out."""
    return measure(summaries, Study(values))


def check_apart(axes: Iterable[Axis]) -> None:
    moved = [name for axis in axes for name in axis.moves]
    if twice := [name for name in moved if moved.count(name) > 1]:
        raise InvalidInput(f"Both axes would move {twice[0]}. Choose two different parameters.")


@dataclass(frozen=True)
class Sweep:
    """`values` holds the settings that all points share. Bad ones are refused before any solve."""

    values: Mapping[str, object]
    axes: tuple[Axis, ...]

    def __post_init__(self) -> None:
        moved = [name for axis in self.axes for name in axis.moves]
        check_apart(self.axes)
        for group in SUMMARY_OPTIONS:
            group.pick(self.values)
        parameters_of(self.settings_at(tuple(axis.values[-1] for axis in self.axes)))
        if "theta" in moved and len({*self.held_beliefs, *moved} & {*BELIEFS}) == len(BELIEFS):
            raise InvalidInput(
                "Sweeping θ would change nothing, since each of the four beliefs is set on its "
                "own. Let some of them follow θ, or sweep firms' or lenders' overreaction.",
                *self.held_beliefs,
            )
        require_effect(parameters_of(self.values), moved)

    @property
    def held_beliefs(self) -> list[str]:
        """Those that a sweep of θ leaves behind, because they were set on their own."""
        moved = [name for axis in self.axes for name in axis.moves]
        held = [name for name in BELIEFS if self.values.get(name) is not None]
        return [name for name in held if name not in moved and "theta" in moved]

    @property
    def places(self) -> list[Place]:
        return list(itertools.product(*(axis.values for axis in self.axes)))

    def settings_at(self, place: Sequence[float]) -> Mapping[str, object]:
        values = self.values
        for axis, value in zip(self.axes, place, strict=True):
            values = axis.applied(values, value)
        return values

    def caveats(self, points: Iterable[Point]) -> list[str]:
        """A few sentences, however many points there are."""
        points = list(points)
        found = provisos(parameters_of(self.settings_at([axis.values[-1] for axis in self.axes])))
        if held := self.held_beliefs:
            base, declared = parameters_of(self.values), Parameters.declared()
            stay = "; ".join(f"{declared[n].label.lower()}: {getattr(base, n):g}" for n in held)
            found.append(f"θ does not move the beliefs that are set on their own ({stay}).")
        marks = [mark for point in points for mark in point.marks]
        if counts := [f"{words}: {marks.count(m)}" for m, words in MARKS.items() if m in marks]:
            marked = sum(bool(point.marks) for point in points)
            found.append(f"Marked points: {marked} of {len(points)} ({'; '.join(counts)}).")
        others = (w for point in points for w in point.warnings if _mark_of(w) == "other")
        return found + [f"At some points: {warning}" for warning in dict.fromkeys(others)]


def coarse_to_fine(sweep: Sweep) -> list[Place]:
    """The ends first, and then ever finer midpoints, so that the whole shape shows early."""

    def depth(axis: Axis, value: float) -> int:
        index, low, high, halvings = axis.values.index(value), 0, len(axis.values) - 1, 0
        while index not in (low, high):
            middle = (low + high) // 2
            low, high = (low, middle) if index < middle else (middle, high)
            halvings += 1
        return halvings

    return sorted(sweep.places, key=lambda place: max(map(depth, sweep.axes, place)))
