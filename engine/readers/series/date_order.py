"""One reading for a whole column of dates."""

import re
from collections.abc import Sequence
from datetime import date
from itertools import pairwise
from statistics import median_low

from engine.base.errors import InvalidInput, quoted
from engine.readers.series.dates import ANY, Readings, is_serial
from engine.readers.series.findings import Findings
from engine.readers.series.options import ORDERS, Unsettled

Dated = tuple[int, str, Readings]
"""A line's number, its date as written, and what that could mean."""

_CLEARLY = 5  # times more uneven than the best order


def settle_dates(cells: Sequence[Dated], order: str | None, findings: Findings) -> list[date]:
    for line, text, found in cells:
        if not found:
            raise InvalidInput(f"Line {line}: there is no such date as {quoted(text)}. Correct it.")
    if doubtful := [cell for cell in cells if ANY not in cell[2]]:
        order, why = _obey(doubtful, order) if order else _infer(cells, doubtful)
        _, text, found = doubtful[-1]
        if why:
            findings.add("Dates", f"{ORDERS[order]}, {why}: {quoted(text)} is {found[order]}.")
    days = _under(cells, order or ANY)
    for (_, text, _), day in zip(cells, days, strict=True):
        if str(day.year) not in text and not re.search(r"\d{4}", text):
            findings.add("Dates", f"Years of two digits are in the past: {quoted(text)} is {day}.")
            break
        if is_serial(text):
            findings.add("Dates", f"Days are counted as in Excel: {quoted(text)} is {day}.")
            break
    return days


def _under(cells: Sequence[Dated], order: str) -> list[date]:
    return [found.get(ANY) or found[order] for _, _, found in cells]


def _obey(doubtful: Sequence[Dated], order: str) -> tuple[str, str]:
    for line, text, found in doubtful:
        if order not in found:
            message = f"Line {line}: {quoted(text)} is not a date with the {ORDERS[order].lower()}."
            raise Unsettled(message, "date_order")
    return order, "as you chose"


def _infer(cells: Sequence[Dated], doubtful: Sequence[Dated]) -> tuple[str, str]:
    """The order, and the reason for it. There is no reason to give if all orders agree."""
    possible, witness = list(ORDERS), doubtful[0]
    for cell in doubtful:
        if not (left := [order for order in possible if order in cell[2]]):
            raise InvalidInput(
                f"Line {cell[0]}: {quoted(cell[1])} does not have day and month in the order of "
                f"{quoted(witness[1])} on line {witness[0]}. Write all dates in one way."
            )
        if left != possible:
            possible, witness = left, cell
    if len(possible) == 1:
        return possible[0], f"as line {witness[0]} shows"
    days = {order: _under(cells, order) for order in possible}
    if all(days[order] == days[possible[0]] for order in possible):
        return possible[0], ""

    uneven = {order: _unevenness(days[order]) for order in possible}
    best, *rivals = (o for o in possible if uneven[o] < _CLEARLY * min(uneven.values()))
    if not (rivals := [order for order in rivals if days[order] != days[best]]):
        return best, "since only that spaces the dates evenly"
    for rival in rivals:
        for (line, text, _), one, other in zip(cells, days[best], days[rival], strict=True):
            if one.year != other.year:
                message = f"Line {line}: {quoted(text)} could be {one} or {other}."
                raise Unsettled(message, "date_order")
    return best, "though the other order is possible, and gives the same years and means"


def _unevenness(days: Sequence[date]) -> float:
    """The longest step over the usual one. Dates that go back and forth count as more uneven."""
    steps = [(later - day).days for day, later in pairwise(days) if later != day] or [1]
    lengths = [abs(step) for step in steps]
    turns = min(sum(step > 0 for step in steps), sum(step < 0 for step in steps))
    return (1 + turns) * max(lengths) / median_low(lengths)
