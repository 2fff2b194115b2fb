"""What-if maps: one summary number, over one or two parameters."""

import math
from collections.abc import Iterator
from itertools import accumulate

from components.charts.fragility import BRIEF, origin_name
from components.charts.notices import other_strengths
from components.charts.shapes import method, note, plotted
from components.downloads.reproduce import as_arguments, command_listing
from components.drawing.blocks import Amount, Button, Buttons, Chart, Code, Prose, Series, Table
from components.drawing.claims import against, leaders
from components.drawing.naming import spread_label
from components.drawing.theme import Role
from components.drawing.wording import number
from components.formats.links import as_text
from components.page import Blocks, Page
from engine.base.settings import Choice
from engine.experiments.crisis_targets import CrisisOptions
from engine.experiments.study import Setup
from engine.experiments.summaries import SUMMARIES, SUMMARY_OPTIONS, Summary
from engine.experiments.sweeps.axes import Axis
from engine.experiments.sweeps.map import Mapped, stages
from engine.experiments.sweeps.options import MapOptions
from engine.experiments.sweeps.sweep import MARKS, Place
from engine.model.holders import IdleStrength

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
        """The mapped number at each point that is solved and has one."""
        values = {place: self.value(place) for place in sorted(self.points)}
        return {place: value for place, value in values.items() if math.isfinite(value)}

    @property
    def shows_here(self) -> bool:
        """Whether the current economy lies within the axes."""
        return all(
            x is not None and axis.values[0] <= x <= axis.values[-1]
            for axis, x in zip(self.sweep.axes, self.here, strict=True)
        )

    def value(self, place: Place) -> float:
        """The mapped number at one point, which is NaN until that is solved."""
        return self.points[place].numbers[self.name] if place in self.points else math.nan

    def said(self, value: float) -> str:
        """A value of the mapped number, with its digits and its unit."""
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
        name, x, y = words.capitalize(), [p[0] for p in places], [p[-1] for p in places]
        if len(axes) == 1:
            y = [found.defined.get(p, 0.0) for p in places]
            name += ", so drawn at zero" if mark == "undefined" else ""
        if places:
            series.append(plotted(name, _MARK_ROLES[mark], x, y, "dots"))
    return series


def map_chart(found: Map) -> Chart:
    """The first series holds the points, which is where the browser looks for them."""
    across, up = (*found.sweep.axes, None)[:2]
    assert across is not None
    places = found.sweep.places if up and found.points else sorted(found.points)
    x, values = [place[0] for place in places], [found.value(place) for place in places]
    if up and found.points:  # Plotly cannot draw a heat map with no values
        y = [place[1] for place in places]
        main = plotted(found.label, "current", x, y, "cells", weight=values)
    else:
        main = plotted("Solved economies", "current", x, values, "dotted line")
    height = found.here[1] if up else found.value_here
    role: Role = "current" if up else "bad"  # on a curve, another shade than its dots
    # A point has a label, which could not be read on a heat map.
    here = plotted("Your economy", role, found.here[:1], [height], "dots" if up else "point")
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


def steps(found: Map) -> Buttons:
    """The buttons stay in their places at the edges too, so that the keyboard's focus does."""
    axes = found.sweep.axes
    places = [a.values[0] if x is None else x for a, x in zip(axes, found.here, strict=True)]
    nearest = {
        axis.name: min(axis.values, key=lambda value: abs(value - x))
        for axis, x in zip(axes, places, strict=True)
    }
    buttons = []
    for axis, x, arrows in zip(axes, places, ("←→", "↓↑"), strict=False):
        lower = max((value for value in axis.values if value < x), default=axis.values[0])
        higher = min((value for value in axis.values if value > x), default=axis.values[-1])
        buttons += [
            Button(label=f"{arrow} {axis.at(value)}", changes={**nearest, axis.name: value})
            for arrow, value in zip(arrows, (lower, higher), strict=True)
        ]
    if len(set((values := found.defined).values())) > 1:
        for label, pick in (("Load the lowest", min), ("Load the highest", max)):
            place = pick(values, key=values.__getitem__)
            buttons.append(Button(label=label, changes=dict(zip(nearest, place, strict=True))))
    return Buttons(id="map-steps", joins="map", buttons=buttons)


def map_table(found: Map) -> Table:
    across, *up = found.sweep.axes

    def cell(place: Place) -> Amount:
        marks = [MARKS[mark] for mark in found.points[place].marks if mark != "undefined"]
        text = number(found.value(place), found.summary.digits)
        return Amount(value=found.value(place), text=text + f" ({', '.join(marks)})" * bool(marks))

    heights: list[Place] = [(y,) for y in up[0].values] if up else [()]
    return Table(
        id="map-numbers",
        title=f"{found.label}, by {' and '.join(axis.short_name for axis in found.sweep.axes)}",
        columns=[axis_label(across), *(up[0].at(*y) if up else found.label for y in heights)],
        rows=[
            [Amount(value=x, text=f"{x:.4g}"), *(cell((x, *y)) for y in heights)]
            for x in across.values
        ],
        caption="Where a point has several warnings, the chart marks only the most serious. Load "
        "the point to read them in full.",
        folded=True,
    )


def sweep_command(found: Map, options: MapOptions) -> Code:
    """The command that prints the numbers of this map."""
    axes, words = found.sweep.axes, ["sweep", found.name]
    for axis, points in zip(axes, (options.map_x_points, options.map_y_points), strict=False):
        words += ["--vary", f"{axis.name}={axis.values[0]}:{axis.values[-1]}:{points}"]
    left_out = {*options.declared(), *(name for axis in axes for name in axis.moves)}
    words += as_arguments({n: v for n, v in found.sweep.values.items() if n not in left_out})
    return command_listing(*words)


_BOOMS = (
    "fragility",
    "after_boom",
    "after_slump",
    "rational_fragility",
    "belief_fragility",
    "defaults_after_boom",
)
_MATCHED = ("share_explained", "crisis_tfp", "crisis_investment", "rational_crisis_spread")

# Each family of numbers: its names, the page that explains it, and its meaning.
_FAMILIES: list[tuple[tuple[str, ...], str, str]] = [
    (
        _BOOMS,
        "/nonlinearity",
        "The economy has a bad year, once after a boom and once after a slump. The extra fall is "
        "how much further investment drops after the boom, so it measures how fragile good times "
        "are. Overreaction can widen it, because a bad year then also ends the boom's optimism. "
        "The change in the default rate is from the boom to that bad year.",
    ),
    (
        ("spread_on_good_news", "spread_after_good_news", "investment_after_good_news"),
        "/",
        "Productivity rises for one year, and then stays where it is. Anyone who overreacts "
        "expects a further rise, and so is disappointed in the second year, when the good news "
        "stops. The spread is the interest that firms are charged above the safe rate.",
    ),
    (
        ("error_slope",),
        "/firms",
        "A forecast error is a firm's profit less what it had expected. A negative slope means "
        "that the firms that invest most go on to be disappointed. Rational errors cannot be "
        "predicted, so their slope is zero.",
    ),
    (
        ("default_rate", "mean_spread", "leverage"),
        "/values",
        "This is an average over all firms, in the long run. Firms borrow because interest saves "
        "tax, and hold back because more debt makes default likelier. That raises the spread, "
        "which is the interest that lenders charge above the safe rate.",
    ),
    (
        ("surplus", "surplus_gain", "rational_surplus_gain", "output_gain"),
        "/policy",
        "Surplus is what firms produce in the long run, less all that they use up. It is not a "
        "household's welfare. A policy's effect is measured against the same economy with no "
        "policy, so it is zero until a lever is moved.",
    ),
    (
        ("surprise_effect", "surprise_fragility", "surprise_bust"),
        "/surprises",
        "A surprise is a change in parameters that nobody expected, and that soon ends. This is "
        "the one that is chosen on the Surprises tab. Unless you have changed it there, rates rise "
        "by a point for one year, in a boom.",
    ),
    (
        ("output_volatility", "investment_volatility"),
        "/cycles",
        "Volatility is the standard deviation of the percentage gap from trend, in a long "
        "simulated history. The trend is taken out with the Hodrick-Prescott filter.",
    ),
    (
        _MATCHED,
        "/crisis",
        "In each economy, the path of productivity is chosen to fit the credit spreads of the "
        "crisis. The less that spreads respond to productivity, the less of their rise any likely "
        "path can explain.",
    ),
    (
        ("forward_spread", "rational_forward_spread"),
        "/crisis",
        "The model is given US productivity as it was in 2004-09, and nothing is fitted. Any rise "
        "in the spread, the interest that firms are charged above the safe rate, is the model's "
        "own.",
    ),
    (
        ("forecast", "true_mean", "forecast_bias", "equivalent_persistence"),
        "/beliefs",
        "This number comes from one firm's forecast of its own productivity. It depends only on "
        "the firm's beliefs and on how productivity behaves, so other parameters leave it "
        "unchanged.",
    ),
    (
        ("bond_spread", "bond_return"),
        "/beliefs",
        "This simple bond pays nothing if a firm's productivity falls too low. Lenders price it "
        "just after some news, so they gain or lose on average only if they misjudge that risk.",
    ),
]


def meaning(name: str) -> Prose:
    """The note that defines the mapped number, with a link to the page that explains it."""
    path, words = next((path, words) for names, path, words in _FAMILIES if name in names)
    return note(
        "meaning", "What the result means", words, links={"See why, for your economy": path}
    )


def rests_on(setup: Setup, name: str) -> Iterator[Prose]:
    """What the number rests on, including the options that have no control on this page."""
    said = []
    if name in _MATCHED or ("spread" in name and name != "bond_spread"):
        said.append(f"The spread is the {spread_label(setup).lower()}.")
    if name in _MATCHED:
        noise = setup.options(CrisisOptions).spread_noise
        said.append(f"The fit allows for noise of {noise:g} points in each spread.")
    if name in _BOOMS:
        said.append(BRIEF[origin_name(setup)])
    if name.startswith("rational_"):
        kind = "the same" if setup.shared.benchmark == "same" else "the paper's re-estimated"
        said.append(f"The rational economy has {kind} parameters.")
    carried = [
        f"“{setting.label}” is {setting.options[x] if isinstance(setting, Choice) else as_text(x)}"
        for group in SUMMARY_OPTIONS
        for option, setting in group.declared().items()
        if (x := setup.options(group).as_dict()[option]) != group.defaults()[option]
    ]
    if carried:
        said.append(f"Choices that you made on other pages apply here too: {'; '.join(carried)}.")
    if said:
        yield method("What the result rests on", " ".join(said))


def draw(setup: Setup, mapped: Mapped | IdleStrength) -> Blocks:
    if isinstance(mapped, IdleStrength):
        afresh = dict.fromkeys(("map_x_range", "map_y", "map_y_range"))
        yield from other_strengths(mapped, setup.parameters, lambda name: afresh | {"map_x": name})
        return
    found = Map(**vars(mapped))
    yield map_chart(found)
    if len(found.points) == len(found.sweep.places):
        yield steps(found)
        yield meaning(found.name)
        yield map_table(found)
        yield from rests_on(setup, found.name)
        yield sweep_command(found, setup.options(MapOptions))


PAGE = Page(
    path="/maps",
    name="What-if maps",
    summary="How does a result change with one parameter, or with two?",
    experiment=stages,
    draw=draw,
    options=(MapOptions,),
    hidden=SUMMARY_OPTIONS,
    slow=True,
    compares="",
)
