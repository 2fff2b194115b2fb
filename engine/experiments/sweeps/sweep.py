"""A sweep's points, what is measured at each, and how far that can be trusted."""

import itertools
import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from engine.base import caveats
from engine.base.caveats import Caveat
from engine.base.errors import InvalidInput
from engine.base.settings import Settings, unknown_setting
from engine.experiments.study import CURRENT, SharedOptions, Study, parameters_of
from engine.experiments.summaries import SUMMARIES, SUMMARY_OPTIONS
from engine.experiments.sweeps.axes import MOST_POINTS, Axis
from engine.model.economics import Economics
from engine.model.holders import belief_caveats, require_effect
from engine.model.parameters import BELIEFS, Parameters
from engine.solver.diagnostics import Diagnostics

Place = tuple[float, ...]
"""Where a point of a sweep lies: its value on each axis."""

MARKS = {  # the most serious first
    "undefined": "undefined",
    "approximate": "approximate",
    "grid_limited": "limited by the grid",
    "short_of_target": "short of the spread target",
    "other": "subject to another warning",
}


@dataclass(frozen=True)
class Point:
    """What was measured at one place of a sweep, with its caveats and diagnostics."""

    numbers: dict[str, float]
    """Each summary's value by its name, or NaN where it is undefined."""
    caveats: tuple[Caveat, ...]
    diagnostics: Mapping[str, Diagnostics] = field(default_factory=dict)

    @property
    def warnings(self) -> list[str]:
        """The `caveats`, as sentences."""
        return list(map(str, self.caveats))

    @property
    def marks(self) -> list[str]:
        """The kinds of doubt about this point, as keys of `MARKS`, with the most serious first."""
        found: set[str] = {caveat.kind.mark for caveat in self.caveats}
        if not all(map(math.isfinite, self.numbers.values())):
            found.add("undefined")
        return [mark for mark in MARKS if mark in found]


def measure(summaries: Sequence[str], study: Study) -> Point:
    """The named `summaries` of the economy of `study`.

    Caveats about the rules of belief are left out, since `Sweep.caveats` gives them once for all.
    """
    numbers = {name: float(SUMMARIES[name].measure(study)) for name in summaries}
    own = [c for c in study.caveats if c not in belief_caveats(study.parameters)]
    renamed = tuple(c.about(c.subject.replace(CURRENT, "This economy")) for c in own)
    return Point(numbers, renamed, study.diagnostics)


def measure_afresh(
    summaries: Sequence[str], values: Mapping[str, object], economics: type[Economics] = Economics
) -> Point:
    """Measure the economy that the settings `values` describe: the task that a `Mapper` runs."""
    return measure(summaries, Study(values, economics=economics))


def check_apart(axes: Iterable[Axis]) -> None:
    """Refuse axes that would move the same parameter."""
    moved = [name for axis in axes for name in axis.moves]
    if twice := [name for name in moved if moved.count(name) > 1]:
        label = Parameters.declared()[twice[0]].label
        raise InvalidInput(f"Both axes would move “{label}”. Choose two different parameters.")


@dataclass(frozen=True)
class Sweep:
    """A grid of economies along one or two axes, which share the settings `values`.

    Bad settings are refused on construction, before anything is solved.
    """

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
        """The beliefs that stay put in a sweep of θ, because they were set on their own."""
        moved = [name for axis in self.axes for name in axis.moves]
        held = [name for name in BELIEFS if self.values.get(name) is not None]
        return [name for name in held if name not in moved and "theta" in moved]

    @property
    def places(self) -> list[Place]:
        """Every combination of the axes' values, with the last axis changing fastest."""
        return list(itertools.product(*(axis.values for axis in self.axes)))

    def settings_at(self, place: Sequence[float]) -> Mapping[str, object]:
        """The settings of the economy at `place`."""
        values = self.values
        for axis, value in zip(self.axes, place, strict=True):
            values = axis.applied(values, value)
        return values

    def where(self, place: Place) -> str:
        """A place in words, as in "θ = 0.5 and recovery = 0.2"."""
        return " and ".join(map(Axis.at, self.axes, place))

    def rows(self, points: Iterable[Point]) -> list[dict[str, Any]]:
        """A row for each of the `places`: where it is, its numbers, its marks and its warnings."""
        return [
            {axis.name: value for axis, value in zip(self.axes, place, strict=True)}
            | {**point.numbers, "marks": point.marks, "warnings": point.warnings}
            for place, point in zip(self.places, points, strict=True)
        ]

    def caveats(self, points: Iterable[Point]) -> list[Caveat]:
        """The caveats of the whole sweep, in a few sentences however many `points` there are."""
        points = list(points)
        found = belief_caveats(
            parameters_of(self.settings_at([axis.values[-1] for axis in self.axes]))
        )
        if held := self.held_beliefs:
            base, declared = parameters_of(self.values), Parameters.declared()
            stay = "; ".join(f"{declared[n].label.lower()}: {getattr(base, n):g}" for n in held)
            found.append(caveats.BELIEFS_LEFT_BEHIND(beliefs=stay))
        marks = [mark for point in points for mark in point.marks]
        if counts := [f"{words}: {marks.count(m)}" for m, words in MARKS.items() if m in marks]:
            marked = sum(bool(point.marks) for point in points)
            found.append(
                caveats.MARKED_POINTS(marked=marked, points=len(points), counts="; ".join(counts))
            )
        # One example of each kind, since the numbers in its words differ from point to point.
        others = {c.kind: c for point in points for c in point.caveats if c.kind.mark == "other"}
        return found + [caveats.AT_SOME_POINTS(caveat=caveat) for caveat in others.values()]


def with_text(row: dict[str, Any]) -> dict[str, Any]:
    """One of `Sweep.rows`, with its marks and warnings as text, for a table."""
    return row | {key: " ".join(row[key]) for key in ("marks", "warnings")}


def sweep_of(axes: Sequence[Axis], values: Mapping[str, object]) -> Sweep:
    """The sweep that a command or a script asks for. A setting that it would ignore is refused."""
    if len(axes) > 2:
        raise InvalidInput(f"A sweep varies one or two parameters, not {len(axes)}.")
    groups: tuple[type[Settings], ...] = (SharedOptions, Parameters, *SUMMARY_OPTIONS)
    known = [name for group in groups for name in group.declared()]
    for name in values:
        if name not in known:
            raise unknown_setting(name, known)
        if any(name in axis.moves for axis in axes):
            raise InvalidInput(f"{name} is varied by the sweep, so it cannot be set too.")
    if (count := math.prod(len(axis.values) for axis in axes)) > MOST_POINTS:
        raise InvalidInput(f"This sweep has {count:,} points; the limit is {MOST_POINTS:,}.")
    return Sweep(values, tuple(axes))


def coarse_to_fine(sweep: Sweep) -> list[Place]:
    """The sweep's places, ends first and then ever finer midpoints, so its shape shows early."""

    def depth(axis: Axis, value: float) -> int:
        index, low, high, halvings = axis.values.index(value), 0, len(axis.values) - 1, 0
        while index not in (low, high):
            middle = (low + high) // 2
            low, high = (low, middle) if index < middle else (middle, high)
            halvings += 1
        return halvings

    return sorted(sweep.places, key=lambda place: max(map(depth, sweep.axes, place)))
