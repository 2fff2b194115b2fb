"""Rows as CSV in which a spreadsheet takes no text for a formula."""

import re
from collections.abc import Iterable

_FORMULA = r"\s*[=+\-@]"
_AMOUNT = re.compile(r"[+-]\d[\d.]*%?( [A-Za-z]+)+")  # "+1.5 sd" can neither compute nor call
# Where commas mark decimals, a spreadsheet splits lines at semicolons, even inside quotation marks.
_LATER_FORMULA = re.compile(rf'(?<=[;\t\r\n])(?="*{_FORMULA})')
_SEPARATOR = re.compile(r'[",;\t\r\n]')


def _quoted(text: str) -> str:
    text = _LATER_FORMULA.sub("'", text)
    return '"{}"'.format(text.replace('"', '""')) if _SEPARATOR.search(text) else text


class Literal(str):
    """Text that a spreadsheet must show letter for letter, such as an id with leading zeros."""


def _field(cell: object) -> str:
    if not isinstance(cell, str):
        return "" if cell is None else str(cell)
    if isinstance(cell, Literal):
        return _quoted('="{}"'.format(cell.replace('"', '""')))
    is_risky = re.match(_FORMULA, cell) and not _AMOUNT.fullmatch(cell)
    return _quoted(f"'{cell}" if is_risky else cell)


def csv_text(rows: Iterable[Iterable[object]], line_end: str = "\r\n") -> str:
    """The rows as CSV. An apostrophe leads any text that a spreadsheet could start a formula with.

    Numbers are written as they are, so pass them as numbers.
    """
    return "".join((",".join(map(_field, row)) or '""') + line_end for row in rows)
