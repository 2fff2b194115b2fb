"""Numbers as people write them, with a decimal point or a decimal comma."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from engine.base.errors import InvalidInput, quoted
from engine.readers.series.findings import Findings
from engine.readers.series.options import MARKS, Unsettled
from engine.readers.series.rows import Exact

_GAPS = {
    *("", ".", "..", "...", "…", ":", "-", "--", "---", "–", "—", "?"),
    *("na", "n/a", "n.a.", "n.a", "#n/a", "#n/a n/a", "#na", "<na>", "#nv", "nd", "n.d.", "nc"),
    *("no observations", "kein wert vorhanden", "nan", "null", "none", "missing", "\\n"),
}
_DIGIT = re.compile(r"\d")
_SUFFIX = re.compile(r" ?(?:(%)|bps?)$")
_PATTERNS = {
    mark: re.compile(
        rf"[+-]?(?:(?:[1-9]\d{{0,2}}(?:[{group} '’]\d{{3}})+|\d+)(?:[{point}]\d*)?|[{point}]\d+)"
        r"(?:e[+-]?\d{1,3})?",
        re.ASCII,
    )
    for mark, point, group in (("point", ".", ","), ("comma", ",", "."))
}
_PLAIN = {"point": str.maketrans("", "", ", '’"), "comma": str.maketrans(",", ".", ". '’")}


class Figure(NamedTuple):
    values: dict[str, float]
    """Under each decimal mark that makes sense of it."""
    unit: str
    """If the cell itself names one."""


def is_gap(text: str) -> bool:
    return text.lower() in _GAPS


def figure(text: str) -> Figure | None:
    if isinstance(text, Exact):
        unit = "percent" if text.endswith("%") else "bp" * text.endswith("bp")
        return Figure(dict.fromkeys(MARKS, float(text.rstrip("%bp"))), unit)
    if len(text) > 60 or not _DIGIT.search(text):
        return None
    text, unit = re.sub("[−–‐‑]", "-", unicodedata.normalize("NFKC", text).lower()), ""
    if text.startswith("(") and text.endswith(")"):  # an accountant's minus
        text = f"-{text[1:-1]}"
    if suffix := _SUFFIX.search(text):
        text, unit = text[: suffix.start()], "percent" if suffix[1] else "bp"
    values = {
        mark: float(text.translate(_PLAIN[mark]))
        for mark, pattern in _PATTERNS.items()
        if pattern.fullmatch(text)
    }
    return Figure(values, unit) if values else None


Written = tuple[int, str, Figure]
"""A line's number, its value as written, and what that could mean."""


def settle_mark(
    cells: Sequence[Written], neighbours: Iterable[str], separator: str, findings: Findings
) -> str:
    """The column's decimal mark. If it has only numbers like 1,234, its `neighbours` may tell."""
    shown: dict[str, str] = {}
    for line, text, found in cells:
        if len(found.values) == 1:
            shown.setdefault(next(iter(found.values)), f"{quoted(text)} on line {line}")
    if len(shown) > 1:
        raise InvalidInput(
            f"The column has a decimal point in {shown['point']} and a decimal comma in "
            f"{shown['comma']}. Write all numbers in one way."
        )
    for mark, example in shown.items():
        findings.add("Numbers", f"Decimal {mark}, as in {example}.")
        return mark

    doubtful = (cell for cell in cells if len(set(cell[2].values.values())) > 1)
    if not (first := next(doubtful, None)):
        return "point"
    line, text, found = first
    others = {next(iter(f.values)) for f in map(figure, neighbours) if f and len(f.values) == 1}
    if len(others) == 1:
        mark, why = others.pop(), "as in the other columns"
    elif "." in text and separator != ";":
        mark, why = "point", "as is usual without semicolons"
    else:
        raise Unsettled(
            f"Line {line}: {quoted(text)} is {found.values['point']:g} with a decimal point, and "
            f"{found.values['comma']:g} with a decimal comma.",
            "decimal",
        )
    findings.add("Numbers", f"Decimal {mark}, {why}: {quoted(text)} is {found.values[mark]:g}.")
    return mark


def values_under(cells: Sequence[Written], mark: str) -> list[float]:
    for line, text, found in cells:
        if mark not in found.values:
            message = f"Line {line}: {quoted(text)} is not a number with a decimal {mark}."
            raise Unsettled(message, "decimal")
    return [found.values[mark] for _, _, found in cells]
