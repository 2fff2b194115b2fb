"""The six panels of Figure 4, and the targets."""

import math
from collections.abc import Sequence
from itertools import pairwise

from components.blocks import Amount, Chart, Series, Table, Width
from components.theme import Role
from components.wording import (
    amount,
    current_label,
    moves,
    number,
    signed,
    solved_live,
    spread_label,
)
from engine.experiments.crisis import GROWTH_DATA, SPREADS, WINDOWS, Episode, Match, changes
from engine.study import Study

_FIGURE = solved_live("2021, Figure 4")
PANELS = {  # each label, and where its data come from
    "log_a": ("TFP", "Fernald"),
    "new_debt": ("Credit", "BIS, over the GDP deflator"),
    "output": ("Output", "BEA"),
    "investment": ("Investment", "BEA"),
    "forecast": ("Profit forecast", ""),
}
_ABOUT_2007_09 = (
    " Growth in the data includes a trend, which the model lacks. The paper's own TFP path (a fall "
    "of 1.5%) rests on a spread measure and a starting point that it does not state in full, and "
    "is not reproduced here."
)
_MOST_SENTENCES = 3
FEW, MANY = 6, 30  # periods


def _is_2007_09(found: Episode) -> bool:
    return tuple(found.options.period_names) == WINDOWS


def steepest_step(found: Episode) -> int:
    """The step that the sentences describe, from the end: where the target rises most."""
    rises = [now - before for before, now in pairwise(found.options.spreads)]
    return max(range(-1, -len(rises) - 1, -1), key=rises.__getitem__)


def chart_width(found: Episode) -> Width:
    steps = len(found.matches)
    return "third" if steps <= FEW else "half" if steps <= MANY else "full"


def _lines(study: Study, x: Sequence[str], *lines: Sequence[float], data: str) -> list[Series]:
    """The current economy, the benchmark and, if there is a third line, the data."""
    names = (current_label(study), study.frame.benchmark_label, data)
    roles: tuple[Role, ...] = ("current", "rational", "data")
    return [
        Series(name=name, role=role, x=x, y=y, form="dotted line")
        for name, role, y in zip(names, roles, lines, strict=False)
    ]


def _spread_panel(study: Study, found: Episode) -> Chart:
    """The spread, in the terms in which it was matched."""
    options, name, label = found.options, study.frame.spread_name, spread_label(study)
    levels = [[100 * year[name] for year in path] for path in (found.current, found.rational)]
    lines, periods = [*levels, list(options.spreads)], options.period_names
    unit, y_label = "%", f"{label}, %"
    if options.match == "changes":
        lines = [[now - before for before, now in pairwise(line)] for line in lines]
        unit, y_label = " points", "Change, points"
    elif options.match == "growth":
        lines = [[100 * (b / a - 1) if a else math.nan for a, b in pairwise(y)] for y in lines]
        y_label = "Growth, %"
    at = steepest_step(found)
    current, rational, target = (line[at] for line in lines)
    in_levels = options.match == "levels"
    verb = f"is {number(current, 2, unit)}" if in_levels else moves(current, 2, unit)
    is_data = options.spreads == SPREADS and _is_2007_09(found)
    rises = options.spreads[at] > options.spreads[at - 1]
    why = " at its steepest rise" if len(periods) > 3 and rises else ""
    return Chart(
        id="spread",
        title=f"{label} {verb} in {periods[at]}",
        caption=f"The target is {number(target, 2, unit, sign=not in_levels)}{why}. On the same "
        f"TFP path the rational benchmark gives {number(rational, 2, unit, sign=not in_levels)}.",
        source=_FIGURE + (" Data: Gilchrist-Zakrajšek, Federal Reserve Board." if is_data else ""),
        x_label="Period",
        y_label=y_label,
        series=_lines(
            study, periods[not in_levels :], *lines, data="Data" if is_data else "Target"
        ),
        width=chart_width(found),
    )


def _growth_panel(study: Study, found: Episode, name: str) -> Chart:
    (label, origin), periods = PANELS[name], found.options.period_names
    at = steepest_step(found)
    lines: list[Sequence[float]] = [changes(found.current, name), changes(found.rational, name)]
    caption = f"In the rational benchmark it {moves(lines[1][at], 2)}."
    if name == "log_a":
        caption = "This path is chosen to match the spread, and both models are fed it."
    if origin and _is_2007_09(found):
        lines.append(GROWTH_DATA[name])
        caption += f" US data: {signed(lines[2][at], 2, '%')} a year."
    elif _is_2007_09(found):
        caption += " The paper's forecast data are proprietary."
    return Chart(
        id=name,
        title=f"{label} {moves(lines[0][at], 2)} in {periods[at]}",
        caption=caption,
        source=_FIGURE + (f" Data: {origin}." if len(lines) > 2 else ""),
        x_label="Period",
        y_label="Growth, %",
        series=_lines(study, periods[1:], *lines, data="Data"),
        width=chart_width(found),
    )


def panels(study: Study, found: Episode) -> list[Chart]:
    return [_spread_panel(study, found), *(_growth_panel(study, found, name) for name in PANELS)]


def _miss(period: str, match: Match) -> str:
    low, high = (number(100 * end, 2, "%") for end in match.attainable)
    share = match.share_explained
    if math.isnan(share):
        explained = ""
    elif share < 0:
        explained = " Even the closest path moves the spread the other way."
    elif share > 1:
        explained = " Even the closest path moves the spread too far."
    else:
        explained = f" The closest path explains {number(100 * share, 0, '%')} of the change."
    return (
        f"In {period} the spread would have to be {number(100 * match.target, 2, '%')}, but TFP "
        f"on the grid can only make it {low} to {high}.{explained}"
    )


def misses(found: Episode) -> str:
    """Each target that is out of reach, in plain words."""
    pairs = zip(found.options.period_names[1:], found.matches, strict=True)
    sentences = [_miss(period, match) for period, match in pairs if not match.matched]
    if len(sentences) > _MOST_SENTENCES:
        sentences[1:] = ["The table of targets gives the other periods."]
    return " ".join(sentences)


def targets_table(study: Study, found: Episode) -> Table:
    names, spread = found.options.period_names, study.frame.spread_name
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
        title=f"Targets matched exactly: {hit} of {len(rows)}",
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
        f"year, as in the paper.{_ABOUT_2007_09 if _is_2007_09(found) else ''}",
        folded=len(rows) > 12,
    )
