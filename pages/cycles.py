"""A simulated history, Tables 8, 9 and A2, and credit booms."""

import math

from components.charts.shapes import aside, method, note, plotted
from components.drawing import naming
from components.drawing.blocks import Amount, Chart, Prose, Row, Series, Table
from components.drawing.claims import Direction, against, direction
from components.drawing.layout import folded, in_halves, in_thirds, with_reason
from components.drawing.reasons import Premise, because
from components.drawing.theme import Role
from components.drawing.wording import amount, beside, number, opening, signed, size, solved_live
from components.page import Blocks, Page
from engine.analysis.comovement import BOOM_SHARE, SMOOTHING, gaps_to_mean
from engine.analysis.history import NEGLIGIBLE, is_defined, varies
from engine.analysis.predictability import CRITICAL, SURPRISES, Slope
from engine.base.arrays import Floats
from engine.experiments.cycle import Cycle, CycleOptions, Cycles, stages
from engine.experiments.study import Setup
from engine.replication.cycle_tables import (
    MOMENTS,
    PUBLISHED_MOMENTS,
    PUBLISHED_SLOPES,
    REGRESSIONS,
    in_table_order,
    moment_label,
)

TOTALS = {"investment": "Investment", "debt": "Credit", "output": "Output"}

_AS_MUCH = 0.1  # the share within which two standard deviations count as the same


def _live(setup: Setup) -> list[str]:
    return [naming.current_label(setup), naming.rational_label(setup)]


def lines(setup: Setup, *paths: dict[int, float]) -> list[Series]:
    """The current economy's line and, if it is given, the benchmark's, each from x to y."""
    roles: tuple[Role, ...] = ("current", "rational")
    named = zip(_live(setup), roles, paths, strict=False)
    return [plotted(name, role, path, path.values()) for name, role, path in named]


def _swings(subject: str, benchmark: str, current: float, rational: float) -> str:
    found = against(current, rational, NEGLIGIBLE, _AS_MUCH)
    if found == "undefined":
        return f"{subject} in a simulated history"
    if current <= NEGLIGIBLE:
        return f"{subject} never moves"
    if rational <= NEGLIGIBLE:
        return f"{subject} moves, although it is constant {benchmark}"
    if found == "same":
        return f"{subject} swings about as much as {benchmark}"
    if found == "down":
        return f"{subject} swings {min(1 - current / rational, 0.99):.0%} less than {benchmark}"
    ratio = current / rational
    return f"{subject} swings {number(ratio, 1 if ratio < 10 else 0)} times as much as {benchmark}"


def history_heading(setup: Setup) -> Prose:
    """The note that introduces the charts of the simulated history."""
    options = setup.options(CycleOptions)
    shown = min(options.history_shown, options.history_years)
    return note(
        "history",
        "The history behind these averages",
        f"We simulate {options.history_years:,} years of shocks to productivity, and give "
        f"both economies the same ones. The charts show the first {shown:,} years. A typical "
        "swing is the standard deviation over the whole history.",
    )


def history_charts(setup: Setup, current: Cycle, rational: Cycle) -> list[Chart]:
    cycles = current, rational
    shown, benchmark = setup.options(CycleOptions).history_shown, naming.in_the_benchmark(setup)
    gaps = [gaps_to_mean(cycle.history) for cycle in cycles]

    def chart(name: str, subject: str, y_label: str, paths: list[Floats]) -> Chart:
        unit, around = (" points", "average") if name == "spread" else ("%", "trend")
        ours, theirs = (size(100 * cycle.sd[name], unit) for cycle in cycles)
        caption = f"Its typical swing around its {around} is {ours}, against {theirs} {benchmark}."
        if name == "spread":
            caption += f" This spread is {naming.spread_meaning(setup)}."
        if not all(map(is_defined, paths)):
            caption = "A line is missing because this total is not positive in every year."
        return Chart(
            id=f"history-{name}",
            title=_swings(subject, benchmark, *(cycle.sd[name] for cycle in cycles)),
            caption=caption,
            source=solved_live("2021, section 5.2"),
            x_label="Year",
            y_label=y_label,
            series=lines(setup, *(dict(enumerate(path[:shown], 1)) for path in paths)),
        )

    investment, *others = (
        chart(name, label, f"{label}, % from its average", [gap[name] for gap in gaps])
        for name, label in TOTALS.items()
    )
    label, spreads = naming.spread_label(setup), [100 * c.history.spread for c in cycles]
    return [investment, chart("spread", f"The {label.lower()}", f"{label}, %", spreads), *others]


METHOD = method(
    "How the history is measured",
    "Around a boom, we measure credit, investment and output from their average over the "
    "three years before it. We measure spreads, returns and forecast errors from their average "
    "over the whole history. Each economy has its own booms, so the dates can differ.",
    "The forecast error is firms' total profit less what they forecast a year earlier, as a "
    "share of that earlier year's output. The bond return is what all of last year's loans "
    "pay over what they cost, beyond the safe interest rate.",
    "For swings and correlations, we take the logarithms of credit, investment and output, and "
    f"remove their slow trend with the Hodrick-Prescott filter, at a smoothing of {SMOOTHING}. "
    "The spread is left as it is. The charts of the history show the series unfiltered.",
    "The share that is known a year ahead compares the model's true expectation with what then "
    "happens. Chance can give a regression a slope, but it cannot raise this share from zero.",
    "The standard errors of the regressions are Newey and West's, which allow for errors that "
    "last from year to year. The regressions on the predicted change in the spread control for "
    "last year's growth of output.",
)


UNPREDICTABLE = 0.005
"""The share of a variance, known a year ahead, that is put down to the solution's own error."""

NO_BOOMS = note(
    "booms",
    "There are no credit booms",
    "Credit never grows in this history, or is zero in some years.",
)

_VERDICTS: dict[Direction, str] = {
    "down": "Credit booms end in disappointment for firms",
    "up": "Credit booms end in a pleasant surprise for firms",
    "same": "Credit booms bring firms no clear disappointment",
    "undefined": "Firms' forecast errors around a credit boom are undefined",
}
_FIRMS = {
    "overreact": "Firms overreact to news. When a good year starts a boom, they count on more "
    "profit than the next year will bring on average.",
    "rational": "Firms are rational, so their forecasts already allow for the boom. Any error "
    "that follows it is chance.",
    "other": "Firms' forecasts are biased. A boom predicts their errors only as far as that bias "
    "moves with the state of the economy.",
}
_LENDERS = {
    "overreact": "Lenders overreact to news, so a good year makes default seem less likely than "
    "it is.",
    "rational": "Lenders are rational, so they price the true risk of default.",
    "other": "Lenders misjudge the risk of default.",
}


def _at(cycle: Cycle, name: str, year: int) -> float:
    return cycle.booms.path.get(name, {}).get(year, math.nan)


def _surprise(cycle: Cycle, name: str) -> Direction:
    """Where a return or an error lies a year after a boom, unless chance could put it there."""
    if direction(cycle.predictable_share[name], UNPREDICTABLE) == "same":
        return "same"
    chance = 100 * cycle.history.series[name].std() / math.sqrt(max(cycle.booms.count, 1))
    return direction(_at(cycle, name, 1), CRITICAL * chance)


def _chart(setup: Setup, name: str, words: tuple[str, str, str], *cycles: Cycle) -> Chart:
    title, caption, y_label = words
    return Chart(
        id=f"boom-{name}",
        title=title,
        caption=caption,
        source=f"Solved live. The average over {cycles[0].booms.count:,} simulated booms.",
        x_label="Years after the boom",
        y_label=y_label,
        series=lines(setup, *(cycle.booms.path.get(name, {}) for cycle in cycles)),
    )


def _benchmark(setup: Setup, rational: Cycle, name: str, year: int, unit: str, base: str) -> str:
    there = opening(naming.in_the_benchmark(setup))
    if math.isnan(gap := _at(rational, name, year)):
        return f"{there} this path is undefined."
    if not varies(rational.history.series[name]):
        return f"{there} it never moves."
    return f"{there} it is {beside(gap, unit, base)}."


def disappointment_chart(setup: Setup, *cycles: Cycle) -> Chart:
    """`cycles` are the current economy's and, once it is solved, the benchmark's."""
    name, unit, base = "forecast_error", "% of output", "its average"
    ours, *theirs = (
        beside(_at(cycle, name, 1), unit, base)
        + ", which could be chance" * (_surprise(cycle, name) == "same")
        for cycle in cycles
    )
    caption = (
        "The forecast error is the profit that firms earn less the profit that they expected. A "
        f"year after a boom it is {ours}."
    )
    caption += "".join(f" {opening(naming.in_the_benchmark(setup))} it is {gap}." for gap in theirs)
    title, y_label = _VERDICTS[_surprise(cycles[0], name)], f"Forecast error less {base}, {unit}"
    return _chart(setup, name, (title, caption, y_label), *cycles)


def why(setup: Setup, current: Cycle) -> Prose:
    """The note beside the first chart, on what firms and lenders believe in a boom."""
    p = setup.parameters
    during, after = (beside(_at(current, "spread", y), " points", "its average") for y in (0, 1))
    firms, lenders = naming.stance(p, "firms"), naming.stance(p, "lenders")
    error = _surprise(current, "forecast_error")
    as_expected = firms == "other" or error == ("down" if firms == "overreact" else "same")
    is_cheap = lenders != "overreact" or _at(current, "spread", 0) < 0
    return aside(
        "What happens in a boom",
        f"We call a year a credit boom if it is among the {BOOM_SHARE:.0%} in which lending "
        "grows fastest. We pick those years with hindsight, so errors up to year 0 include "
        "luck.",
        because(_FIRMS[firms], Premise(as_expected, f"{_VERDICTS[error]}.")),
        because(_LENDERS[lenders], Premise(is_cheap, "Credit is not cheap in these booms."))
        + f" The spread, {naming.spread_meaning(setup)}, is "
        f"{during} in the boom. A year later it is {after}.",
        id="booms",
    )


def boom_charts(setup: Setup, current: Cycle, rational: Cycle) -> list[Chart]:
    subjects = {
        "spread": f"the {naming.spread_label(setup).lower()}",
        "bond_return": "the return on bonds",
        **{name: TOTALS[name].lower() for name in ("debt", "investment", "output")},
    }

    def chart(name: str, subject: str) -> Chart:
        unit, base = ("%", "its earlier level") if name in TOTALS else (" points", "its average")
        year = 0 if name == "debt" else 1
        when, gap = "A year after a boom" if year else "In a boom", _at(current, name, year)
        title = f"{when}, {subject} is {beside(gap, unit, base)}"
        if math.isnan(gap):
            title = f"{opening(subject)} is undefined in some years"
        elif name == "bond_return" and _surprise(current, name) == "same":
            title = "A boom has no clear effect on next year's return on bonds"
        y_label = f"{opening(subject.removeprefix('the '))}, {unit.strip()} from {base}"
        words = title, _benchmark(setup, rational, name, year, unit, base), y_label
        return _chart(setup, name, words, current, rational)

    return [chart(*subject) for subject in subjects.items()]


_PUBLISHED = {
    "data": "US data",
    "diagnostic": "Paper: overreaction",
    "estimated": "Paper: rational, re-estimated",
    "same": "Paper: rational",
}
_STEEPEST = 100  # a slope beyond this says only that its regressor hardly moves
_CONVEXITY = (
    " Firms fall short of their forecasts on average, because profit gains more from good news "
    "than it loses from bad, so too much hope outweighs too much gloom."
)
_STAR = "A star marks a slope that chance would give less than 1% of the time."
_UNCORRELATED = 0.1


def moments_table(setup: Setup, current: Cycle, rational: Cycle) -> Table:
    columns = [in_table_order(cycle.correlation, cycle.sd) for cycle in (current, rational)]
    columns += [PUBLISHED_MOMENTS[source] for source in _PUBLISHED]
    spread, pair = naming.spread_label(setup).lower(), ("investment", "spread")
    ours, data = columns[0][pair], PUBLISHED_MOMENTS["data"][pair]
    sizes = f"the correlation is {signed(ours)}, against {signed(data)} in US data"
    return Table(
        id="moments",
        title={
            "down": f"The {spread} is low when investment is high: {sizes}",
            "up": f"The {spread} is high when investment is high: {sizes}",
            "same": f"The {spread} hardly moves with investment: {sizes}",
            "undefined": "How output, debt, investment and the spread move together",
        }[direction(ours, _UNCORRELATED)],
        columns=["Statistic", *_live(setup), *_PUBLISHED.values()],
        rows=[[moment_label(m), *(amount(column[m], 3) for column in columns)] for m in MOMENTS],
        caption=f"The first two columns are solved here, with the {spread}. The paper's columns "
        "are at its 2021 estimates and use the spread on new debt, which depends on how a firm "
        "chooses among loans that raise the same sum.",
        source="Solved live, beside Bordalo et al. 2021, Tables 8 and A2. Their data: 2003-18.",
    )


def _rows(label: str, slopes: list[Slope | None]) -> list[Row]:
    """A row of coefficients, and a row of their standard errors."""

    def coefficient(slope: Slope) -> Amount:
        value = slope.coefficient
        mark = ", too steep to mean much" if abs(value) > _STEEPEST else "*" * slope.significant
        return Amount(value=value, text=number(value, 3) + mark)

    def error(slope: Slope) -> Amount | str:
        value = slope.standard_error
        text = number(value, 6 if 5e-7 < value < 5e-4 else 3)
        return "" if math.isnan(value) else Amount(value=value, text=f"({text})")

    return [
        [label, *(coefficient(slope) if slope else "" for slope in slopes)],
        ["(standard error)", *(error(slope) if slope else "" for slope in slopes)],
    ]


def _spread_title(spread: str, slopes: dict[str, Slope]) -> str:
    first, investment = slopes["spread"], slopes["investment"]
    if math.isnan(first.coefficient):
        return f"The {spread} never varies, so it predicts nothing"
    if first.weak:
        return f"The {spread} barely predicts its own change"
    rise = f"A predicted rise in the {spread}"
    return {
        "down": f"{rise} comes with slower growth of investment",
        "up": f"{rise} comes with faster growth of investment",
        "same": f"{rise} says little about investment",
        "undefined": f"What last year's {spread} says about this year",
    }[direction(investment.coefficient, CRITICAL * investment.standard_error)]


def spread_table(setup: Setup, current: Cycle, rational: Cycle) -> Table:
    columns = [
        one.on_spread | {"bond_return": one.mean_return_on_spread or one.on_spread["bond_return"]}
        for one in (current, rational)
    ]
    columns += PUBLISHED_SLOPES.values()
    paper = (
        "As in the paper, the spread is that on new debt, and the bond return weights all firms "
        "equally."
        if current.mean_return_on_spread
        else "The paper uses the spread on new debt instead."
    )
    return Table(
        id="regressions",
        title=_spread_title(naming.spread_label(setup).lower(), current.on_spread),
        columns=["Regression", *_live(setup), *(_PUBLISHED[name] for name in PUBLISHED_SLOPES)],
        rows=[
            row
            for name, label in REGRESSIONS.items()
            for row in _rows(label, [column.get(name) for column in columns])
        ],
        caption="The first regression predicts this year's change in the spread from last year's "
        "level, and the others ask what comes with that predicted change. "
        f"{paper} A spread that hardly moves gives very steep slopes. {_STAR}",
        source="Solved live, beside Bordalo et al. 2021, Table 9. Their data: López-Salido, Stein "
        "and Zakrajšek 2017, for 1929-2015.",
    )


def _predictable(cycle: Cycle) -> str:
    names = {"bond_return": "bond returns", "forecast_error": "forecast errors"}
    shares = {label: cycle.predictable_share[name] for name, label in names.items()}
    words = {"up": "predictable", "same": "unpredictable", "undefined": "undefined"}
    verdicts = {label: words[direction(share, UNPREDICTABLE)] for label, share in shares.items()}
    if len(set(verdicts.values())) == 1:
        return f"{' and '.join(verdicts)} are {verdicts['bond returns']}"
    return ", and ".join(f"{label} are {verdict}" for label, verdict in verdicts.items())


def surprises_table(setup: Setup, current: Cycle, rational: Cycle) -> Table:
    both = (current, rational)
    overreact = naming.stance(setup.parameters, "firms") == "overreact"
    falls_short = direction(current.history.forecast_error.mean(), 1e-3) == "down"
    rows: list[Row] = []
    for name in SURPRISES:
        label = name.replace("_", " ").capitalize()
        shares = (amount(100 * cycle.predictable_share[name], 1) for cycle in both)
        averages = (amount(100 * float(c.history.series[name].mean()), 2) for c in both)
        rows += [
            [f"{label}: share known a year ahead, %", *shares],
            [f"{label}: average, %", *averages],
            *_rows(
                f"{label}, on last year's credit growth", [c.on_credit_growth[name] for c in both]
            ),
        ]
    return Table(
        id="surprises",
        title=_predictable(current).capitalize(),
        columns=["Statistic", *_live(setup)],
        rows=rows,
        caption=f"We call a return or an error predictable if more than {UNPREDICTABLE:.1%} of its "
        f"variance is known a year ahead. {opening(naming.in_the_benchmark(setup))}, "
        f"{_predictable(rational)}."
        f"{_CONVEXITY * (overreact and falls_short)} {_STAR}",
        source="Solved live.",
    )


def draw(setup: Setup, found: Cycles) -> Blocks:
    current, rational = found.current, found.rational
    if current.booms.count:
        lead = disappointment_chart(setup, *filter(None, (current, rational)))
        yield from with_reason(lead.but(provisional=not rational), why(setup, current))
    else:
        yield NO_BOOMS
    if not rational:
        return
    if current.booms.count:
        spread, returns, *totals = boom_charts(setup, current, rational)
        yield from in_halves(spread, returns) + in_thirds(*totals)
    yield history_heading(setup)
    yield from in_halves(*history_charts(setup, current, rational))
    yield surprises_table(setup, current, rational)
    yield from folded(*(table(setup, current, rational) for table in (moments_table, spread_table)))
    yield METHOD


PAGE = Page(
    path="/cycles",
    name="Business cycles",
    summary="Over a long simulated history, do credit booms end in disappointment?",
    experiment=stages,
    draw=draw,
    charts=lambda setup: (
        *(f"boom-{name}" for name in ("forecast_error", "spread", "bond_return")),
        *(f"boom-{name}" for name in ("debt", "investment", "output")),
        *(f"history-{name}" for name in ("investment", "spread", "debt", "output")),
    ),
    options=(CycleOptions,),
    slow=True,
)
