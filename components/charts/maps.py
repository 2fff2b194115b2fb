"""A sweep as a curve or a heat map, drawn from whichever of its points are ready."""

import math
from itertools import accumulate

from components.drawing.blocks import Chart, Form, Series
from components.drawing.claims import against, leaders
from components.drawing.theme import Role
from components.drawing.wording import number
from engine.experiments.summaries import SUMMARIES, Summary
from engine.experiments.sweeps.axes import Axis
from engine.experiments.sweeps.map import Mapped
from engine.experiments.sweeps.sweep import MARKS, Place

# This page draws no pinned scenarios, so their symbols are free.
_MARK_ROLES: dict[str, Role] = {
    "undefined": "data",
    "approximate": "pin 2",
    "grid_limited": "pin 1",
    "short_of_target": "pin 3",
    "other": "pin 4",
}


class Map(Mapped):
    """A mapped number, with the words and ranges that its chart needs."""

    @property
    def summary(self) -> Summary:
        return SUMMARIES[self.name]

    @property
    def label(self) -> str:
        unit = self.summary.unit.strip()
        return f"{self.summary.label} ({unit})" if unit else self.summary.label

    @property
    def defined(self) -> dict[Place, float]:
        values = {place: self.value(place) for place in sorted(self.points)}
        return {place: value for place, value in values.items() if math.isfinite(value)}

    @property
    def shows_here(self) -> bool:
        return all(
            x is not None and axis.values[0] <= x <= axis.values[-1]
            for axis, x in zip(self.sweep.axes, self.here, strict=True)
        )

    def value(self, place: Place) -> float:
        return self.points[place].numbers[self.name] if place in self.points else math.nan

    def said(self, value: float) -> str:
        return number(value, self.summary.digits, self.summary.unit)


def axis_label(axis: Axis) -> str:
    return ", ".join(filter(None, (axis.setting.label, axis.setting.symbol)))


def _title(found: Map) -> str:
    subject, same = found.summary.label, 0.5 * 10**-found.summary.digits
    values, total = found.defined, len(found.sweep.places)
    if len(found.points) < total:
        return f"{subject}: {len(found.points)} of {total} economies solved"
    if not values:
        return f"{subject} is undefined at every point"
    low, high = min(values.values()), max(values.values())
    least, most = found.said(low), found.said(high)
    if against(high, low, same) == "same" or least == most:
        return f"{subject} is {most} {'throughout' if len(values) == total else 'where defined'}"
    if len(found.sweep.axes) == 1:
        ((first,), start), *_, ((last,), end) = values.items()
        # A curve counts as rising if it never drops visibly below a height that it has reached.
        for verb, extreme in (("rises", max), ("falls", min)):
            reached = zip(values.values(), accumulate(values.values(), extreme), strict=True)
            if all(against(value, record, same) == "same" for value, record in reached):
                return (
                    f"{subject} {verb} from {found.said(start)} to {found.said(end)} as "
                    f"{found.sweep.axes[0].short_name} goes from {first:.4g} to {last:.4g}"
                )
    top, *tied = leaders({found.sweep.where(place): value for place, value in values.items()}, same)
    peak = f"at {1 + len(tied)} of the points" if tied else f"at {top}"
    return f"{subject} ranges from {least} to {most}, and is highest {peak}"


def _extent(axis: Axis, margin: float) -> tuple[float, float]:
    """A little beyond the points, but never into values that the parameter cannot take."""
    first, second, last_but_one, last = *axis.values[:2], *axis.values[-2:]
    return (
        max(axis.setting.low, first - margin * (second - first)),
        min(axis.setting.high, last + margin * (last - last_but_one)),
    )


def _marks(found: Map) -> list[Series]:
    """Each point shows its most serious mark."""
    axes, series = found.sweep.axes, []
    for mark, words in MARKS.items():
        places = [place for place, point in found.points.items() if point.marks[:1] == [mark]]
        name = words.capitalize()
        if len(axes) == 2:
            x, y = [p[0] for p in places], [p[1] for p in places]
        else:
            x, y = [p[0] for p in places], [found.defined.get(p, 0.0) for p in places]
            name += ", so drawn at zero" if mark == "undefined" else ""
        if places:
            series.append(Series(name=name, role=_MARK_ROLES[mark], x=x, y=y, form="dots"))
    return series


def map_chart(found: Map) -> Chart:
    """The first series holds the points, which is where the browser looks for them."""
    across, up = (*found.sweep.axes, None)[:2]
    assert across is not None
    places = found.sweep.places if up and found.points else sorted(found.points)
    x, values = [place[0] for place in places], [found.value(place) for place in places]
    if up and found.points:  # Plotly cannot draw a heat map with no values
        y = [place[1] for place in places]
        main = Series(name=found.label, role="current", x=x, y=y, weight=values, form="cells")
    else:
        main = Series(name="Solved economies", role="current", x=x, y=values, form="dotted line")
    height = found.here[1] if up else found.value_here
    role: Role = "current" if up else "bad"  # on a curve, another shade than its dots
    form: Form = "dots" if up else "point"  # a label could not be read on a heat map
    here = Series(name="Your economy", role=role, x=found.here[:1], y=[height], form=form)
    value = found.said(found.value_here)
    return Chart(
        id="map",
        title=_title(found),
        caption="Each point is a whole economy, solved with all the other parameters as you have "
        f"set them. In your economy{'' if found.shows_here else ', which is off this chart,'} the "
        f"result is {value}. Click a point to load it into the controls.",
        source="Solved live, once for each point.",
        x_label=axis_label(across),
        y_label=axis_label(up) if up else found.label,
        weight_label=found.label,
        series=[main, *_marks(found), *([here] if found.shows_here else [])],
        x_range=_extent(across, 0.5 if up else 0.2),
        y_range=_extent(up, 0.5) if up else None,
        sets=[axis.name for axis in found.sweep.axes if found.points],
    )
