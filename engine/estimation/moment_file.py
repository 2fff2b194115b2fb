"""A user's own moments: a table of names, values and, if they are known, standard errors."""

import difflib
import re
import unicodedata
from collections.abc import Iterable, Sequence

from engine.analysis.firms.moments import describe
from engine.base.errors import InvalidInput, quoted
from engine.estimation.targets import MomentSet, moment_names
from engine.readers.cells import read_sheets
from engine.readers.findings import Findings, Unsettled
from engine.readers.names import named
from engine.readers.numbers import Written, figure, is_gap, read_numbers
from engine.readers.rows import Row

Moments = dict[str, tuple[float, float | None]]
"""Each moment's value and its standard error, if it has one, by the moment's name."""

LARGEST_FILE = 200_000
LARGEST, SMALLEST_ERROR = 1e6, 1e-12

_VALUE = {"value", "values", "data"}
_ERROR = {"standard_error", "standard_errors", "std_error", "std_err", "stderr", "se", "s_e"}


def key(cell: str) -> str:
    """A cell's text in a form for comparing names, whatever its case, spacing and punctuation."""
    return "_".join(re.findall(r"[^\W_]+", unicodedata.normalize("NFKC", cell).casefold()))


NAMES = {
    key(spelling): name
    for name in (*moment_names("aer2026"), *moment_names("nber2021"))
    for spelling in (name, describe(name))
}
"""Each moment's name, by the `key` of that name or of its description on the page."""


def _count_moments(rows: list[Row]) -> int:
    numbered = (row for row in rows if any(map(figure, row.cells)))
    return sum(any(key(cell) in NAMES for cell in row.cells) for row in numbered)


def _rows(content: bytes) -> tuple[list[Row], str]:
    """The rows of the one sheet that holds moments, and the separator of their cells."""
    if len(content) > LARGEST_FILE:
        raise InvalidInput(f"A file of moments may have at most {LARGEST_FILE:,} bytes.")
    sheets, separator = read_sheets(content, _count_moments, Findings())
    if len(names := [name for name, rows in sheets.items() if _count_moments(rows)]) > 1:
        raise InvalidInput(f"Several sheets hold moments: {named(names)}. Keep one.")
    if not names:
        raise InvalidInput(
            "No line holds a moment's name and a number. The header is "
            "“moment,value,standard_error”, and a line is like “mean_spread,0.0287,0.0048”."
        )
    return sheets[names[0]], separator


def read_moments(content: bytes, measured_as: MomentSet) -> Moments:
    """The moments in a file's bytes. A refusal names the line at fault, where there is one."""
    rows, separator = _rows(content)
    first = next(at for at, row in enumerate(rows) if any(key(c) in NAMES for c in row.cells))
    names = next(at for at, cell in enumerate(rows[first].cells) if key(cell) in NAMES)
    header = next((row for row in reversed(rows[:first]) if _columns(row, _VALUE)), None)
    values, errors = _layout(header, rows[first], names)
    width = len(header.cells) if header else names + 3

    found: dict[str, Row] = {}
    for row in rows:
        if (header and row.line <= header.line) or row.cells[0].startswith("#"):
            continue
        if key(row.cell(names)) not in NAMES and not any(map(figure, row.cells[names + 1 :])):
            if len(row.cells) == 1 and any(name in key(row.text) for name in NAMES):
                raise InvalidInput(f"Line {row.line} is not divided into cells like the others.")
            continue  # a title, a note or a repeated header
        name = known_moment(row.cell(names), measured_as, f"Line {row.line}: ")
        if name in found:
            raise InvalidInput(f"Lines {found[name].line} and {row.line} both give {name}.")
        if len(row.cells) > width:
            raise InvalidInput(
                f"Line {row.line} has more cells than the table has columns. With decimal commas, "
                "separate the cells by semicolons."
            )
        found[name] = row
    if not found:
        raise InvalidInput("Every moment in the file is commented out.")

    cells = [_written(row, values, "value") for row in found.values()]
    if errors is not None and not all(is_gap(row.cell(errors)) for row in found.values()):
        cells += [_written(row, errors, "standard error") for row in found.values()]
    numbers = _numbers(cells, separator)
    given: Sequence[float | None] = numbers[len(found) :] or [None] * len(found)
    moments = dict(zip(found, zip(numbers, given, strict=False), strict=True))
    for name, pair in moments.items():
        check_moment(name, *pair, f"Line {found[name].line}: ")
    return moments


def _columns(row: Row, titles: set[str]) -> list[int]:
    return [at for at, cell in enumerate(row.cells) if key(cell) in titles]


def _layout(header: Row | None, first: Row, names: int) -> tuple[int, int | None]:
    """The columns of the values and of the standard errors."""
    if header is None:
        raise InvalidInput(
            f"Above line {first.line} there must be a header: moment, value and, if there are "
            "any, standard_error."
        )
    values, errors = _columns(header, _VALUE), _columns(header, _ERROR)
    if len(values) > 1 or len(errors) > 1:
        raise InvalidInput(f"Line {header.line} has two columns of values or of standard errors.")
    for at, title in enumerate(header.cells):
        if not errors and at > names and at not in values and figure(first.cell(at)):
            raise InvalidInput(
                f"Line {header.line}: the column {quoted(title)} holds numbers. If they are "
                "standard errors, call it standard_error; if not, remove it."
            )
    return values[0], errors[0] if errors else None


def _written(row: Row, column: int, what: str) -> Written:
    if (found := figure(text := row.cell(column))) is None:
        fault = "is missing" if is_gap(text) else f"{quoted(text)} is not a number"
        raise InvalidInput(f"Line {row.line}: the {what} {fault}.")
    if what != "value" and re.fullmatch(r"\(.*\)", text):  # as journals print them: no minus
        return _written(Row(row.line, [text.strip("()")]), 0, what)
    return row.line, text, found


def _numbers(cells: list[Written], separator: str) -> list[float]:
    try:
        numbers = read_numbers(cells, separator, Findings())
    except Unsettled as doubt:
        raise InvalidInput(f"{doubt} Write it with more decimals, or none.") from None
    units = {"": 1, "percent": 100, "bp": 10_000}
    return [number / units[cell[2].unit] for number, cell in zip(numbers, cells, strict=True)]


def known_moment(text: str, measured_as: MomentSet, where: str = "") -> str:
    """The name of the moment that `text` spells. Any refusal starts with `where`."""
    known, name = moment_names(measured_as), NAMES.get(key(text), key(text))
    if name in known:
        return name
    if name in NAMES:
        other = "2021" if measured_as == "aer2026" else "2026"
        hint = f"It is one of the {other} moments: choose those, or leave it out."
    elif close := difflib.get_close_matches(name[:60], known, n=1):
        hint = f"Did you mean {close[0]}?"
    else:
        hint = f"They are: {', '.join(known)}."
    raise InvalidInput(f"{where}{quoted(text)} is not among the {measured_as[-4:]} moments. {hint}")


def check_moment(name: str, value: float, error: float | None, where: str = "") -> None:
    """Refuse a value or standard error that this moment cannot have."""
    if not abs(value) <= LARGEST:
        raise InvalidInput(f"{where}{name} must lie within ±{LARGEST:,.0f}.")
    if value < 0 and not name.startswith("cov"):
        raise InvalidInput(f"{where}{name} cannot be negative.")
    if value > 1 and name.startswith("mean"):
        raise InvalidInput(f"{where}{name} is a fraction: write {value:g}% as {value / 100:g}.")
    if error is not None and not SMALLEST_ERROR <= error <= LARGEST:
        raise InvalidInput(
            f"{where}the standard error of {name} must be from {SMALLEST_ERROR:g} to {LARGEST:g}. "
            "If it was rounded to zero, give half of the last decimal place."
        )


def checked(
    entries: Iterable[tuple[str, tuple[float, float | None]]], measured_as: MomentSet
) -> Moments:
    """Moments that come from a link or a script, and not from a file, under their usual names."""
    found: Moments = {}
    for written, (value, error) in entries:
        if (name := known_moment(written, measured_as)) in found:
            raise InvalidInput(f"{name} is given twice.")
        check_moment(name, value, error)
        found[name] = value, error
    if len({error is None for _, error in found.values()}) != 1:
        raise InvalidInput("Give a standard error for every moment, or for none.")
    return found
