"""Numbers as people write them, with a decimal point or a decimal comma."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from engine.base.errors import InvalidInput, quoted
from engine.readers.findings import Findings, Unsettled
from engine.readers.rows import Exact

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
    """What a cell could mean as a number, or None if it is none."""
    if isinstance(text, Exact):
        unit = "percent" if text.endswith("%") else "bp" * text.endswith("bp")
        return Figure(dict.fromkeys(_PLAIN, float(text.rstrip("%bp"))), unit)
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


def read_numbers(
    cells: Sequence[Written],
    separator: str,
    findings: Findings,
    mark: str | None = None,
    neighbours: Iterable[str] = (),
) -> list[float]:
    """The values under one decimal `mark`. If all are like 1,234, the `neighbours` may show it."""
    mark, why = (mark, "as you chose") if mark else _decimal_mark(cells, separator, neighbours)
    if why:
        findings.add("Numbers", f"Decimal {mark}, {why}.")
    for line, text, found in cells:
        if mark not in found.values:
            message = f"Line {line}: {quoted(text)} is not a number with a decimal {mark}."
            raise Unsettled(message, "decimal")
    return [found.values[mark] for _, _, found in cells]


def _decimal_mark(
    cells: Sequence[Written], separator: str, neighbours: Iterable[str]
) -> tuple[str, str]:
    """The mark, and the reason for it. There is no reason to give if both agree."""
    proofs = {min(cell[2].values): cell for cell in reversed(cells) if len(cell[2].values) == 1}
    shown = {mark: f"{quoted(text)} on line {line}" for mark, (line, text, _) in proofs.items()}
    if len(shown) > 1:
        raise InvalidInput(
            f"The column has a decimal point in {shown['point']} and a decimal comma in "
            f"{shown['comma']}. Write all numbers in one way."
        )
    for mark, example in shown.items():
        return mark, f"as in {example}"
    for line, text, (values, _) in cells:
        if values["point"] == values["comma"]:
            continue
        others = {min(f.values) for f in map(figure, neighbours) if f and len(f.values) == 1}
        if len(others) == 1:
            mark = others.pop()
            return mark, f"as in the other columns: {quoted(text)} is {values[mark]:g}"
        if "." in text and separator != ";":
            return "point", f"as is usual without semicolons: {quoted(text)} is {values['point']:g}"
        raise Unsettled(
            f"Line {line}: {quoted(text)} is {values['point']:g} with a decimal point, and "
            f"{values['comma']:g} with a decimal comma.",
            "decimal",
        )
    return "point", ""
