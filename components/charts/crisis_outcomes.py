"""What else the TFP path of a crisis does, and whose beliefs that is due to."""

import math
from collections.abc import Mapping, Sequence

from components.charts.crisis import (
    chart_width,
    compared,
    credit,
    rational_is_closer,
    steepest_step,
    which_path,
)
from components.drawing.blocks import Amount, Chart, Series, Table
from components.drawing.theme import Role
from components.drawing.wording import (
    amount,
    current_label,
    listed,
    moves,
    number,
    rational_label,
    signed,
    spread_label,
)
from engine.experiments.crisis import GROWTH_DATA, Episode, changes
from engine.experiments.study import Study

Split = Mapping[str, Mapping[str, Sequence[float]]]
"""By outcome, part and period."""

LABELS = {
    "log_a": "TFP",
    "output": "Output",
    "investment": "Investment",
    "new_debt": "Credit",
    "forecast": "Profit forecast",
}
_ORIGINS = " Data: Fernald (TFP), BEA (output, investment), BIS over the GDP deflator (credit)."
_PARTS: dict[str, tuple[str, Role]] = {
    "tfp": ("TFP path", "rational"),
    "firms": ("Firms' beliefs", "good"),
    "lenders": ("Lenders' beliefs", "current"),
}
_ABOUT_2007_09 = (
    " The paper's own TFP path (a fall of 1.5%) rests on a spread measure and a starting point "
    "that it does not state in full. Ours depends on s, so a like number is no replication."
)


def _growth(found: Episode, name: str) -> list[Sequence[float]]:
    """By period: the model's, the benchmark's and, in 2007-09, the data's."""
    lines: list[Sequence[float]] = [changes(path, name) for path in (found.current, found.rational)]
    if found.options.is_2007_09:
        lines.append(GROWTH_DATA.get(name, (math.nan, math.nan)))
    return lines


def outcomes_chart(study: Study, found: Episode) -> Chart:
    """Growth at the steepest step."""
    step, names = steepest_step(found), list(GROWTH_DATA)
    growth = {name: [line[step] for line in _growth(found, name)] for name in names}
    period, (model, *others) = found.options.period_names[step + 1], growth["investment"]
    title = f"For {period} the model's investment {moves(model)}"
    caption = which_path(found)
    if found.options.is_2007_09:
        title += f", against {signed(others[1], 1, '%')} in the data"
        if closer := [LABELS[name].lower() for name in names if rational_is_closer(*growth[name])]:
            caption += f" The rational benchmark is closer to the data on {listed(closer)}."
        caption += " The data are yearly means, and include a trend that the model lacks."
    return Chart(
        id="outcomes",
        title=title,
        caption=caption,
        source=credit(found) + _ORIGINS * found.options.is_2007_09,
        x_label=period,
        y_label="Growth, %",
        series=compared(study, [LABELS[n] for n in names], *zip(*growth.values(), strict=True)),
        width="half",
    )


def growth_chart(study: Study, found: Episode, name: str) -> Chart:
    """One quantity through a longer episode."""
    periods, step, lines = (
        found.options.period_names[1:],
        steepest_step(found),
        _growth(found, name),
    )
    subject = LABELS[name] if name == "log_a" else LABELS[name].lower()
    return Chart(
        id=name,
        title=f"For {periods[step]} the model's {subject} {moves(lines[0][step])}",
        caption=which_path(found)
        + (f" In the rational benchmark it {moves(lines[1][step])}." if name != "log_a" else ""),
        source=credit(found),
        x_label="Period",
        y_label="Growth, %",
        series=compared(study, periods, *lines),
        width=chart_width(found),
    )


def split_chart(found: Episode, split: Split) -> Chart:
    """The steepest step. The first outcome is the spread."""
    step = steepest_step(found)
    x = [LABELS.get(name, "Spread") for name in split]
    parts = {part: [one[part][step] for one in split.values()] for part in (*_PARTS, "total")}
    tfp, firms, lenders, total = (values[0] for values in parts.values())
    return Chart(
        id="split",
        title=f"Of the model's {signed(total, 2, ' points')} on the spread, beliefs give "
        f"{signed(firms + lenders)} and TFP alone {signed(tfp)}",
        caption=f"Firms' beliefs give {signed(firms)}, and lenders' {signed(lenders)}. The parts "
        f"add up to each total. {which_path(found)}",
        source=credit(found),
        compared="Total",
        x_label=found.options.period_names[step + 1],
        y_label="Growth, %; spread in points",
        series=[
            *(
                Series(name=label, role=role, x=x, y=parts[part], form="bars")
                for part, (label, role) in _PARTS.items()
            ),
            Series(name="Total", role="data", x=x, y=parts["total"], form="dots"),
        ],
    )


def split_table(found: Episode, split: Split) -> Table:
    return Table(
        id="split-detail",
        title="How each change is split",
        columns=[
            "Period",
            "Outcome",
            *(label for label, _ in _PARTS.values()),
            "Total",
            "Joint effect",
        ],
        rows=[
            [
                period,
                f"{LABELS[name]}, %" if name in LABELS else "Spread, points",
                *(amount(values[step], sign=True) for values in parts.values()),
            ]
            for step, period in enumerate(found.options.period_names[1:])
            for name, parts in split.items()
        ],
        caption="The TFP path is fed to four economies, in which nobody, only firms, only lenders "
        "or both hold their current beliefs. The first gives the part due to TFP. The joint effect "
        "is what the two beliefs do together, beyond what each does alone; half of it is counted "
        f"in each side's part. {which_path(found)}",
        folded=True,
    )


def growth_table(study: Study, found: Episode) -> Table:
    columns = [current_label(study), rational_label(study)]
    growth = {label: _growth(found, name) for name, label in LABELS.items()}
    return Table(
        id="growth",
        title="Growth in each period, %",
        columns=["Period", "Quantity", *columns, *["Data"] * found.options.is_2007_09],
        rows=[
            [period, label, *(amount(line[step], sign=True) for line in lines)]
            for step, period in enumerate(found.options.period_names[1:])
            for label, lines in growth.items()
        ],
        caption=which_path(found)
        + " The paper's forecast data are proprietary." * found.options.is_2007_09,
        source=credit(found) + _ORIGINS * found.options.is_2007_09,
        folded=True,
    )


def targets_table(study: Study, found: Episode) -> Table:
    names, spread = found.options.period_names, study.shared.spread_name
    rows: list[list[Amount | str]] = [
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
            "Change explained, %",
            "TFP from its mean, %",
        ],
        rows=rows,
        caption=f"The model's {spread_label(study).lower()} starts at "
        f"{number(100 * found.current[0][spread], 2, '%')} in {names[0]}. Each period is one model "
        f"year, as in the paper. {which_path(found)}{_ABOUT_2007_09 * found.options.is_2007_09}",
        folded=True,
    )
