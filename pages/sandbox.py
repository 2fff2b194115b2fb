"""Draw a path of productivity, and watch it play out."""

from collections.abc import Mapping, Sequence

import numpy as np
from dash import html

from components.charts.fragility import BRIEF
from components.charts.shapes import against_benchmark, method, note, plotted
from components.drawing.blocks import Chart, Prose, Series
from components.drawing.claims import Direction, against, direction, leaders
from components.drawing.layout import in_halves
from components.drawing.naming import spread_label
from components.drawing.render import action
from components.drawing.wording import number, signed
from components.page import Blocks, Page, Tool, provisional
from engine.experiments.girf import percent_gap
from engine.experiments.sandbox import Played, SandboxOptions, stages
from engine.experiments.study import Setup
from engine.model.holders import held

Path = Sequence[Mapping[str, float]]

_VISIBLE = 1e-4  # the least share of firms that gets a circle
_SAME_LEVEL, _SAME_RATE = 0.05, 0.005  # half of the last digit that a sentence shows
_CLEAR_GAP = 0.5  # in investment, before the page explains it
_SIDES = {"up": "above", "down": "below"}


def _marker(year: int, line: Sequence[float]) -> Series:
    return plotted(f"Year {year}", "data", [year], [line[year]], "point")


def _path_used(options: SandboxOptions, found: Played) -> list[float]:
    """The path in percent, cut off where it leaves the model's range."""
    edge = 100 * float(found.log_a[-1])
    return [min(edge, max(-edge, percent)) for percent in options.tfp_path]


def path_chart(options: SandboxOptions, found: Played) -> Chart:
    """Heights are cut to the digits of the box, into which drawing on the chart copies them."""
    edge, used = 100 * found.log_a[-1], _path_used(options, found)
    pairs = zip(options.tfp_path, used, strict=True)
    tfp = [0.0, *(asked if asked == x else np.trunc(100 * x) / 100 for asked, x in pairs)]
    limit = f"The model keeps productivity within {number(edge, 1, '%')} of its mean"
    if used != list(options.tfp_path):
        limit += ", so your path was cut off there. The chart shows the path that was used"
    return Chart(
        id="tfp",
        title="Drag across this chart to draw your own history",
        caption=f"This is the productivity of the whole economy, which nobody knows in advance. "
        f"{BRIEF['mean']} {limit}.",
        x_label="Year",
        y_label="Productivity, % from its mean",
        series=[
            plotted("Productivity", "data", range(len(tfp)), tfp, "dotted line"),
            _marker(options.year, tfp).but(role="current"),
        ],
        compared="nothing",
        y_range=(-1.05 * edge, 1.05 * edge),
        draws="tfp_path",
    )


def _growth(path: Path, name: str) -> list[float]:
    return [percent_gap(year[name], path[0][name]) for year in path]


def _standing(line: Sequence[float], year: int, *, rate: bool) -> str:
    """What follows "is": how a year compares with the start."""
    change = line[year] - line[0]
    side = direction(change, _SAME_RATE if rate else _SAME_LEVEL)
    if side not in _SIDES:
        return "undefined" if side == "undefined" else "about where it started"
    size = number(abs(change), 2, " points") if rate else number(abs(change), 1, "%")
    return f"{size} {_SIDES[side]} its start" + ", as firms sell capital" * (change < -100)


def outcome_charts(setup: Setup, *paths: Path) -> list[Chart]:
    """`paths` are the current economy's and, once it is solved, the benchmark's."""
    year = setup.options(SandboxOptions).year

    def chart(name: str, label: str, meaning: str, *, rate: bool = False) -> Chart:
        current, *benchmark = (
            [100 * now[name] for now in path] if rate else _growth(path, name) for path in paths
        )
        subject, x = f"The {label.lower()}" if rate else label, range(len(current))
        # Until a year is chosen, the title is about the first that is furthest from the start.
        gaps = np.abs(np.subtract(current, current[0]))
        at = year or next(iter(leaders(dict(enumerate(gaps)), 0)), 0)
        title = f"In year {at}, {subject.lower()} is {_standing(current, at, rate=rate)}"
        if not year:
            title = {
                "same": f"{subject} barely moves along this path",
                "undefined": f"{subject} has no defined change along this path",
            }.get(
                direction(gaps[at], _SAME_RATE if rate else _SAME_LEVEL),
                f"{subject} moves furthest in year {at}, to {_standing(current, at, rate=rate)}",
            )
        compared = [
            f"In the rational economy, in year {at}, it is {_standing(y, at, rate=rate)}."
            for y in benchmark
            if at
        ]
        return Chart(
            id=name,
            title=title,
            caption=" ".join([meaning, *compared]),
            source="Solved live.",
            x_label="Year",
            y_label=f"{label}, %" if rate else f"{label}, % from year 0",
            series=[*against_benchmark(setup, x, current, *benchmark), _marker(at, current)],
        )

    debt = "the debt that they already owe" if setup.shared.spread == "rollover" else "new debt"
    spread = f"The spread is what firms are charged above the safe interest rate, on {debt}."
    return [
        chart("investment", "Investment", "Investment is what firms spend on new capital."),
        chart(setup.shared.spread_name, spread_label(setup), spread, rate=True),
        chart("new_debt", "Credit", "Credit is all that firms borrow for the next year."),
        chart("default", "Default rate", "This is the share of firms that default.", rate=True),
    ]


def _disappointments(
    tfp: Sequence[float], ours: Sequence[float], rational: Sequence[float]
) -> list[str]:
    """The first year in which a boom stalls, and the first fall, if firms then cut back too far."""
    said: dict[Direction, str] = {}
    for year in range(1, len(tfp)):
        news = against(tfp[year], tfp[year - 1], 0)
        cut, rational_cut = (line[year - 1] - line[year] for line in (ours, rational))
        if news in said or against(cut, max(rational_cut, 0), _CLEAR_GAP) != "up":
            continue
        if news == "same" and year > 1 and against(tfp[year - 1], tfp[year - 2], 0) == "up":
            said[news] = (
                f"In year {year} productivity has not fallen, yet these firms cut back. They had "
                "expected a further rise, so a year without one is a disappointment."
            )
        elif news == "down":
            said[news] = (
                f"In year {year} productivity falls, and investment falls further than under "
                "rational beliefs, because these firms expect the bad news to continue."
            )
    return list(said.values())


def _drift(tfp: Sequence[float], investment: Sequence[float]) -> list[str]:
    """Why the lines move at all while productivity rests at its mean, if it does for two years."""
    calm = next((year for year, level in enumerate(tfp) if level), len(tfp)) - 1
    if calm < 2:
        return []
    return [
        f"Up to year {calm} productivity does not move, yet the lines can drift: investment is "
        f"then {signed(investment[calm], 2, '%')} from its start. Firms start with the capital and "
        "debt that they have in an average calm year, which still bear the marks of earlier booms "
        "and slumps. With no more shocks, those marks fade."
    ]


def reasons(setup: Setup, found: Played) -> Prose:
    """Why the two economies part. It names only what happens on this path."""
    tfp = [0.0, *_path_used(setup.options(SandboxOptions), found)]
    ours, *benchmark = (
        _growth(path, "investment") for path in (found.current, found.rational) if path
    )
    rule = held(setup.parameters, "theta_firm_macro").rule
    said = [
        "Firms invest for the productivity that they expect next year. "
        + {
            "diagnostic": "These firms overreact: they expect this year's surprise to be followed "
            "by more of the same. So their investment depends on how productivity has just "
            "changed, as well as on its level.",
            "rational": "These firms read the economy's news correctly, so their forecast depends "
            "only on the level of productivity. Any gap between the two lines comes from other "
            "beliefs or parameters, which change how firms borrow.",
        }.get(rule, "These firms do not forecast it rationally, so they plan for another future.")
    ]
    said += _drift(tfp, ours)
    if rule == "diagnostic" and benchmark:
        said += _disappointments(tfp, ours, *benchmark)
    return note("why", "Why investment moves as it does", *said)


def firms_chart(found: Played, year: int) -> Chart:
    """The axes cover every year, so that they hold still."""
    firms = found.firms
    k, b = np.nonzero(firms[year] > _VISIBLE)
    _, ever_k, ever_b = np.nonzero(firms > _VISIBLE)
    indebted = 100 * firms[:, found.debt > found.capital[:, None]].sum(axis=1)
    circles = plotted(
        "Firms", "current", found.capital[k], found.debt[b], "bubbles", weight=firms[year, k, b]
    )
    start = f"At the start, the share was {number(indebted[0], 0, '%')}."
    return Chart(
        id="firms",
        title=f"After year {year}, {number(indebted[year], 0, '%')} of firms owe more than their "
        "capital",
        caption="Each circle is a group of firms, and its area is their share of all firms. A firm "
        "that defaults starts again with no capital and no debt. "
        + (start if year else "Play the years to watch them move."),
        source="Solved live.",
        x_label="Capital for next year",
        y_label="Debt for next year",
        series=[circles],
        x_range=(-0.3, found.capital[ever_k.max()] + 0.3),
        y_range=(-0.3, found.debt[ever_b.max()] + 0.3),
    )


def method_note(found: Played) -> Prose:
    step = number(100 * (found.log_a[1] - found.log_a[0]), 1, "%")
    return method(
        "How the path is followed",
        "Each year, firms and lenders learn that year's productivity, and "
        "make their forecasts without knowing the rest of your path.",
        f"The model is solved at {found.log_a.size} levels of productivity, which are "
        f"{step} apart. Between two levels, the economy is a "
        "mixture of both, which can make the lines jagged.",
    )


def draw(setup: Setup, found: Played) -> Blocks:
    options, paths = setup.options(SandboxOptions), filter(None, (found.current, found.rational))
    investment, spread, *others = provisional(*outcome_charts(setup, *paths), until=found.rational)
    yield from in_halves(investment, path_chart(options, found))
    yield reasons(setup, found)
    yield from in_halves(spread, firms_chart(found, options.year), *others)
    yield method_note(found)


PAGE = Page(
    path="/sandbox",
    name="Sandbox",
    summary="What happens along a history of productivity that you draw?",
    experiment=stages,
    draw=draw,
    options=(SandboxOptions,),
    shortcuts={
        "Boom and bust": {"tfp_path": None},
        "Growth just stops": {"tfp_path": "1.4, 2.8, 2.8, 2.8, 2.8, 2.8, 2.8, 2.8"},
    },
    tool=Tool(lambda: html.Div(action("▶ Play year by year", "play"), className="beside-title")),
)
