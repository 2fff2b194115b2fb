"""Percent, basis points or fractions."""

import re
from collections.abc import Sequence
from statistics import median_low

from engine.base.errors import quoted
from engine.readers.series.findings import Findings
from engine.readers.series.numerals import Written
from engine.readers.series.options import UNITS, Unsettled

_PER_PERCENT = {"percent": 1, "bp": 100, "fraction": 0.01}
_WORDS = {
    "percent": r"%|per[ _]?cent(?:age)?(?:[ _]points?)?|pct|pp|prozent",
    "bp": r"bps?|basis[ _-]?(?:points?|punkte)",
    "fraction": r"fractions?",
}
_NAMED = {
    unit: re.compile(rf"(?<![a-z])(?:{words})(?![a-z])" + "|%" * (unit == "percent"), re.I)
    for unit, words in _WORDS.items()
}

# Sizes that are credible in one unit only. Between them, the user is asked.
_LARGEST_FRACTION, _LARGEST_PERCENT, _SMALLEST_BP = 0.3, 15, 50
_ABSURD = 99  # percent: more likely a code for a gap, such as -99 or 9999


def is_unit(text: str) -> bool:
    words = text.strip("()[] ").lower().removeprefix("in ")
    return any(pattern.fullmatch(words) for pattern in _NAMED.values())


def in_percent(
    cells: Sequence[Written],
    values: Sequence[float],
    labels: Sequence[str],
    unit: str | None,
    findings: Findings,
) -> list[float]:
    """A cell's own % or bp comes first, then the chosen `unit`, then `labels`, then the size."""
    bare = [(cell, value) for cell, value in zip(cells, values, strict=True) if not cell[2].unit]
    if marked := sorted({found.unit for _, _, found in cells} - {""}):
        names = " and ".join(UNITS[own].lower() for own in marked).capitalize()
        findings.add("Unit", f"{names}, where the cells say so." + " Elsewhere:" * bool(bare))
    if bare:
        unit, why = (unit, "as you chose") if unit else _labelled(labels) or _by_size(bare)
        findings.add("Unit", f"{UNITS[unit]}, {why}.")
    converted = []
    for (line, text, found), value in zip(cells, values, strict=True):
        converted.append(value / _PER_PERCENT[found.unit or unit or "percent"])
        if not abs(converted[-1]) < _ABSURD:
            raise Unsettled(
                f"Line {line}: {quoted(text)} would be a spread of {converted[-1]:g}%. If it "
                "marks a gap, empty the cell; if not, the unit is wrong.",
                "unit",
            )
    return converted


def _labelled(labels: Sequence[str]) -> tuple[str, str] | None:
    for label in labels:
        if len(units := [unit for unit, words in _NAMED.items() if words.search(label)]) == 1:
            return units[0], f"as {quoted(label, 60)} says"
    return None


def _by_size(bare: Sequence[tuple[Written, float]]) -> tuple[str, str]:
    sizes = [abs(value) for _, value in bare]
    typical = median_low(sizes)
    line, text, _ = bare[sizes.index(typical)][0]
    why = f"inferred from the size of a typical value, {typical:.4g}"
    if typical >= _SMALLEST_BP:
        return "bp", why
    if typical <= _LARGEST_PERCENT and max(sizes) > _LARGEST_FRACTION:
        return "percent", why
    other = "bp" if typical > _LARGEST_PERCENT else "fraction"
    raise Unsettled(
        f"Line {line}: the typical value {quoted(text)} could be {typical:.4g}% or, in "
        f"{UNITS[other].lower()}, {typical / _PER_PERCENT[other]:.4g}%. The file names no unit.",
        "unit",
    )
