"""What else the TFP path of a crisis does, and whose beliefs that is due to."""

import math
from collections.abc import Mapping, Sequence

from components.charts.shapes import method, plotted
from components.drawing.blocks import Amount, Chart, Prose, Row, Table
from components.drawing.claims import adding_up
from components.drawing.naming import current_label, rational_label, spread_label
from components.drawing.theme import Role
from components.drawing.wording import amount, grows, listed, number
from engine.data.us import ACCOUNTS_CREDIT
from engine.experiments.crisis import Episode, Split, changes, steepest_step
from engine.experiments.crisis_targets import CrisisOptions
from engine.experiments.study import Setup
from pages.crisis import spreads

LABELS = {
    "log_a": "Productivity",
    "output": "Output",
    "investment": "Investment",
    "new_debt": "Borrowing",
    "forecast": "Profit forecast",
}
_MEASURED = ("log_a", "output", "investment", "new_debt")
_ORIGINS_2007_09 = (
    " Data: Fernald (productivity), BEA (output, investment), BIS over the GDP deflator "
    "(borrowing)."
)
_PARTS: dict[str, tuple[str, Role]] = {
    "tfp": ("Productivity", "rational"),
    "firms": ("Firms' beliefs", "good"),
    "lenders": ("Lenders' beliefs", "current"),
}
_SPLITS = {  # each chart's subject, digits, unit and axis
    "split": ("the spread", 2, " points", "Change in the spread, points"),
    "split-investment": ("investment", 1, "%", "Growth, %"),
}
_ABOUT_2007_09 = (
    "The paper finds a fall in productivity of 1.5%. That rests on a measure of the spread and a "
    "starting point that it does not state in full. Our path depends on the noise, so a similar "
    "number here is no replication."
)
_ABOUT_OTHERS = (
    "The paper does not study this episode. We cut it into three periods, as the paper does with "
    "its own, and leave the parameters as they are. Productivity is the model's only shock, so it "
    "stands in for whatever really happened."
)


def _origins(found: Episode) -> str:
    if found.options.is_2007_09:
        return _ORIGINS_2007_09
    return f" Data: {ACCOUNTS_CREDIT} (output and investment only)." * bool(found.options.crisis)


def _growth(found: Episode, name: str) -> list[Sequence[float]]:
    """By period: the model's, the benchmark's and, in a US episode, the data's."""
    lines: list[Sequence[float]] = [changes(path, name) for path in (found.current, found.rational)]
    if crisis := found.options.crisis:
        lines.append(crisis.growth.get(name, (math.nan, math.nan)))
    return lines


def outcomes_chart(setup: Setup, found: Episode) -> Chart:
    """Growth at the steepest step."""
    step, names = steepest_step(found), list(_MEASURED)
    growth = {name: [line[step] for line in _growth(found, name)] for name in names}
    period, (model, *others) = found.options.period_names[step + 1], growth["investment"]
    title = f"In {period} the model's investment {grows(model)}"
    caption = "Only the spreads were fitted, so these are the model's own predictions."
    if found.options.crisis:
        title += f". In the data it {grows(others[1])}"
        if closer := [
            LABELS[name].lower() for name in names if spreads.rational_is_closer(*growth[name])
        ]:
            on = listed(closer)
            caption += f" On the same path, the rational economy is closer to the data on {on}."
        caption += " The data are yearly means, and include a trend that the model lacks."
    return Chart(
        id="outcomes",
        title=title,
        caption=caption,
        source=spreads.credit(found) + _origins(found),
        x_label=period,
        y_label="Growth, %",
        series=spreads.compared(
            setup, [LABELS[n] for n in names], *zip(*growth.values(), strict=True)
        ),
    )


def growth_chart(setup: Setup, found: Episode, name: str) -> Chart:
    """One quantity through a longer episode."""
    periods, step = found.options.period_names[1:], steepest_step(found)
    lines = _growth(found, name)
    subject = LABELS[name].lower()
    return Chart(
        id=name,
        title=f"In {periods[step]} the model's {subject} {grows(lines[0][step])}",
        caption=spreads.which_path(found)
        + (f" In the rational economy it {grows(lines[1][step])}." if name != "log_a" else ""),
        source=spreads.credit(found),
        x_label="Period",
        y_label="Growth, %",
        series=spreads.compared(setup, periods, *lines),
    )


def _split_chart(
    found: Episode, name: str, x: Sequence[str], parts: Mapping[str, Sequence[float]], at: int
) -> Chart:
    """Stacked bars, of which the title describes the one `at`."""
    subject, digits, unit, y_label = _SPLITS[name]
    sizes = adding_up([parts[part][at] for part in _PARTS], digits)
    tfp, firms, lenders, beliefs, total = (
        number(size, digits, sign=True, exact=True) for size in (*sizes, sum(sizes[1:]), sum(sizes))
    )
    period = found.options.period_names[steepest_step(found) + 1]
    bars = [plotted(label, role, x, parts[part], "bars") for part, (label, role) in _PARTS.items()]
    return Chart(
        id=name,
        title=f"Of the model's {total}{unit} on {subject}, beliefs give {beliefs} and "
        f"productivity alone {tfp}",
        caption=f"Firms' beliefs give {firms}, and lenders' {lenders}. What the two do only "
        "together is shared equally between them, so the parts add up.",
        source=spreads.credit(found),
        compared="Total",
        x_label="Period" if name == "split" else period,
        y_label=y_label,
        series=[*bars, plotted("Total", "data", x, parts["total"], "dots")],
    )


def split_charts(found: Episode, split: Split) -> list[Chart]:
    """The spread in every period, and the quantities at the steepest step."""
    step, (spread, *names) = steepest_step(found), split
    periods = found.options.period_names[1:]
    parts = {part: [split[name][part][step] for name in names] for part in (*_PARTS, "total")}
    x, at = [LABELS[name] for name in names], names.index("investment")
    return [
        _split_chart(found, "split", periods, split[spread], step),
        _split_chart(found, "split-investment", x, parts, at),
    ]


def _starting_point(options: CrisisOptions) -> str:
    how = "has just fallen to" if options.start == "downturn" else "has been resting at"
    said = f"In {options.period_names[0]}, the model's productivity {how} its mean."
    if options.crisis and options.crisis.start == options.start:
        said += f" We start it so because {options.crisis.reason}."
    return said


def method_note(found: Episode) -> Prose:
    matched = {"changes": "changes in", "growth": "growth rates of", "levels": "levels of"}
    return method(
        "How the spreads are matched",
        "Each period is one year of the model, as in the paper. We look for the path of "
        f"productivity that gives the {matched[found.options.match]} the spread. "
        f"{spreads.which_path(found)}",
        _starting_point(found.options),
        "The noise is the part of each spread that the model need not explain. A miss of about "
        "that size is what the method expects, so only one of over twice the noise gets a "
        "warning.",
        "Growth is 100 times the change in the logarithm, as in the data. For a large fall, "
        "that is more than the percentage.",
        *[_ABOUT_2007_09 if found.options.is_2007_09 else _ABOUT_OTHERS, spreads.vintages()]
        * bool(found.options.crisis),
    )


def _parts_of(parts: Mapping[str, Sequence[float]], step: int) -> list[Amount]:
    """The three causes, their total and the joint effect. As written, the causes add up."""
    exact = [values[step] for values in parts.values()]
    causes = adding_up(exact[:3], 2)
    shown = [*causes, sum(causes), exact[-1]]
    return [
        Amount(value=value, text=number(rounded, sign=True, exact=True))
        for value, rounded in zip(exact, shown, strict=True)
    ]


def split_table(found: Episode, split: Split) -> Table:
    causes = [label for label, _ in _PARTS.values()]
    labels = {name: f"{label}, %" for name, label in LABELS.items()}
    return Table(
        id="split-detail",
        title="How each change is split",
        columns=["Period", "Outcome", *causes, "Total", "Joint effect"],
        rows=[
            [period, labels.get(name, "Spread, points"), *_parts_of(parts, step)]
            for step, period in enumerate(found.options.period_names[1:])
            for name, parts in split.items()
        ],
        caption="The path of productivity is fed to four economies, in which nobody, only firms, "
        "only lenders or both hold their current beliefs. The first gives the part due to "
        "productivity. The joint effect is what the two beliefs do together, beyond what each does "
        f"alone; half of it is counted in each side's part. {spreads.which_path(found)}",
    )


def growth_table(setup: Setup, found: Episode) -> Table:
    def cell(column: str, value: float) -> Amount:
        is_missing = column == "Data" and math.isnan(value)
        return Amount(value=None, text="no data") if is_missing else amount(value, sign=True)

    columns = [current_label(setup), rational_label(setup), *["Data"] * bool(found.options.crisis)]
    growth = {LABELS[name]: _growth(found, name) for name in _MEASURED}
    return Table(
        id="growth",
        title="Growth in each period, %",
        columns=["Period", "Quantity", *columns],
        rows=[
            [period, label, *map(cell, columns, (line[step] for line in lines))]
            for step, period in enumerate(found.options.period_names[1:])
            for label, lines in growth.items()
        ],
        caption=spreads.which_path(found),
        source=spreads.credit(found) + _origins(found),
    )


def targets_table(setup: Setup, found: Episode) -> Table:
    names, spread = found.options.period_names, setup.shared.spread_name
    rows: list[Row] = [
        [
            period,
            amount(100 * match.target),
            amount(100 * year[spread]),
            *(amount(100 * end) for end in match.attainable),
            amount(100 * match.share_explained, 0),
            amount(100 * match.log_a, sign=True),
        ]
        for period, match, year in zip(names[1:], found.matches, found.current[1:], strict=True)
    ]
    hit = sum(match.matched for match in found.matches)
    return Table(
        id="targets",
        title="Each target, and what the path reaches"
        if found.options.spread_noise
        else f"Targets matched exactly: {hit} of {len(rows)}",
        columns=[
            "Period",
            "Spread needed, %",
            "Reached, %",
            "Lowest attainable, %",
            "Highest attainable, %",
            "Share of the change needed, %",
            "Productivity from its mean, %",
        ],
        rows=rows,
        caption=f"The model's {spread_label(setup).lower()} starts at "
        f"{number(100 * found.current[0][spread], 2, '%')} in {names[0]}.",
    )
