"""Percent, basis points or fractions."""

import re
from collections.abc import Iterator, Sequence
from statistics import median_low
from typing import NamedTuple

from engine.base.errors import quoted
from engine.readers.findings import WARNING, Findings, Unsettled
from engine.readers.numbers import Written
from engine.readers.series.options import UNITS

_PER_PERCENT = {"percent": 1, "bp": 100, "fraction": 0.01}
_WORDS = {
    "percent": r"%|％|per[ _]?cent(?:age)?(?:[ _]points?)?|pct|pp|pcpa|prozent(?:punkte)?",
    "bp": r"bps?|basis[ _-]?(?:points?|punkte)",
    "fraction": r"fractions?",
}
# After a number, as in "5% bond" or "100 bp shock", it is that number's unit and not the column's.
_AMOUNT = re.compile(
    rf"(?<!\d{{3}})\d[ -]?(?:{'|'.join(_WORDS.values())})(?![a-z])|[¼-¾⅛-⅞] ?%", re.I
)
_NAMED = {
    unit: re.compile(rf"(?<![a-z])(?:{words})(?![a-z])" + "|%" * (unit == "percent"), re.I)
    for unit, words in _WORDS.items()
}
_ANNOUNCED = re.compile(r"(^|[(\[,;:]|\b(in|en|units?|einheit))\s*$", re.I)

# Sizes that are credible in one unit only. Between them, the user is asked.
_LARGEST_FRACTION, _LARGEST_PERCENT, _SMALLEST_BP = 0.3, 15, 50
_ABSURD = 99  # percent: more likely a code for a gap, such as -99 or 9999


def is_unit(text: str) -> bool:
    words = text.strip("()[] ").lower().removeprefix("in ")
    return any(pattern.fullmatch(words) for pattern in _NAMED.values())


class _Sign(NamedTuple):
    unit: str
    text: str
    stated: bool
    """As opposed to a word in a title, which may be part of a name."""


def in_percent(
    cells: Sequence[Written],
    values: Sequence[float],
    labels: Sequence[str],
    titles: Sequence[str],
    unit: str | None,
    findings: Findings,
) -> list[float]:
    """The values in percent.

    The chosen `unit` comes first; then a cell's own % or bp; then the labels, with the size.
    """
    signs = [*_signs(labels, stated=True), *_signs(titles, stated=False)]
    own = [found.unit for _, _, found in cells]
    if unit and len(set(own)) == 1 and (unit, own[0]) != ("fraction", "percent"):
        own = [""] * len(own)  # where cells differ, it is for those that name none
    bare = [(cell, value) for cell, value, mark in zip(cells, values, own, strict=True) if not mark]
    if marked := sorted(set(own) - {""}):
        names = " and ".join(UNITS[mark].lower() for mark in marked).capitalize()
        findings.add("Unit", f"{names}, where the cells say so." + " Elsewhere:" * bool(bare))
        if not unit and (other := [s for s in signs if s.stated and s.unit not in marked]):
            findings.add(WARNING, f"The cells' unit is not that of {quoted(other[0].text, 60)}.")
    if bare:
        unit, why = (unit, "as you chose") if unit else _inferred(bare, signs, findings)
        findings.add("Unit", f"{UNITS[unit]}, {why}.")
    converted = []
    for (line, text, _), value, mark in zip(cells, values, own, strict=True):
        converted.append(value / _PER_PERCENT[mark or unit or "percent"])
        if not abs(converted[-1]) < _ABSURD:
            raise Unsettled(
                f"Line {line}: {quoted(text)} would be a spread of {converted[-1]:g}%. If it "
                "marks a gap, empty the cell; if not, the unit is wrong.",
                "unit",
            )
    return converted


def _signs(texts: Sequence[str], stated: bool) -> Iterator[_Sign]:
    for text in texts:
        words = _AMOUNT.sub(" ", text)
        found = [(unit, at) for unit, named in _NAMED.items() if (at := named.search(words))]
        for unit, at in found if len(found) == 1 else ():
            announced = bool(_ANNOUNCED.search(words[: at.start()]))
            is_name = at[0] in ("BP", "PP") and bool(re.match(r" [A-Za-z]", words[at.end() :]))
            yield _Sign(unit, text, (stated or announced) and not is_name)


def _inferred(
    bare: Sequence[tuple[Written, float]], signs: Sequence[_Sign], findings: Findings
) -> tuple[str, str]:
    sizes = [abs(value) for _, value in bare]
    typical = median_low(sizes)
    line, text, _ = bare[sizes.index(typical)][0]
    if typical > _LARGEST_PERCENT:
        credible = ["bp"] if typical >= _SMALLEST_BP else ["percent", "bp"]
    else:
        credible = ["percent"] if max(sizes) > _LARGEST_FRACTION else ["percent", "fraction"]

    signs = [sign for sign in signs if sign.stated] or signs
    said = {sign.unit: sign for sign in reversed(signs)}
    if not said and len(credible) == 1:
        return credible[0], f"inferred from the size of a typical value, {typical:.4g}"
    for unit, sign in said.items() if len(said) == 1 else ():
        # A few basis points is an unusual spread, but a possible one.
        if sign.stated and unit not in credible and typical < _SMALLEST_BP:
            spread = typical / _PER_PERCENT[unit]
            findings.add(WARNING, f"In that unit a typical spread is {spread:.3g}%. Check it.")
        elif unit not in credible:
            continue
        return unit, f"as {quoted(sign.text, 60)} says"
    readings = (
        f"{typical / _PER_PERCENT[u]:.4g}% in {UNITS[u].lower()}"
        for u in dict.fromkeys([*credible, *said])
    )
    signs_say = " and ".join(quoted(sign.text, 60) for sign in said.values())
    cause = f"The signs disagree: its size, and {signs_say}." if said else "The file names no unit."
    message = f"Line {line}: the typical value {quoted(text)} is {', or '.join(readings)}. {cause}"
    raise Unsettled(message, "unit")
