"""Tell apart the series of a stacked table, such as a panel of countries.

In such a table a date occurs once for each series. The keys are the columns of labels that say
which series a row belongs to. They are found from the data, so the rows may come in any order.
"""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import accumulate, compress, groupby
from typing import NamedTuple

from engine.base.errors import InvalidInput, quoted
from engine.readers.numbers import figure, is_gap
from engine.readers.rows import Row
from engine.readers.series.dates import is_date
from engine.readers.series.observations import looks_observed
from engine.readers.series.table import SAMPLE, Table, sample

_COUNTRY = re.compile(
    r"(?i)(country|iso.?[23]?c?|geo|ref(erence)?.?area|location|economy|entity|land|pays|pa[ií]s)"
    r".?(name|code|id)?(:.*)?"
)
_FREQUENCY = re.compile(r"(?i)freq(uency)?(:.*)?")
_NUMBERED = re.compile(r"(?i)(\b|_)(id|ifs|no)\b|code|key|permno|maturity|tenor|country|firm")
_REMARK = re.compile(r"(?i)status|flag|(\b|_|foot)notes?\b|comment|remark|obs.?(conf|com)|update")
_MOST_LABELS = 60  # columns

Labels = dict[str, list[str]]
"""By the name of each column that could name a series, a label for every row of the body."""


class Group(NamedTuple):
    """The rows of one country, or of one country and variable."""

    key: tuple[str, ...]
    labels: list[str]
    """Its key, and whatever else is the same in all its rows, such as a code."""
    rows: list[Row]


class Panel(NamedTuple):
    table: Table
    keys: list[str]
    """The names of the key columns. A table that is not stacked has none, and a single group."""
    groups: list[Group]
    labelling: set[str]
    """The names of the columns that may describe a series, although they hold numbers."""
    notes: list[Row]
    """The rows that belong to no group."""


def find_panel(table: Table) -> Panel:
    """The table's rows, grouped by the series that they belong to."""
    dates = table.column(table.date_column)
    rows = zip(table.body, dates, strict=True)
    undated = [not text and any(map(figure, row.cells)) for row, text in rows]
    if 3 * sum(undated) >= len(dates):  # sorted by date, which only its first row may give
        choices = zip(dates, _held(dates), strict=True)
        held = table.with_dates([both[lacks] for both, lacks in zip(choices, undated, strict=True)])
        if (panel := _grouped(held, held.column(held.date_column))).keys:
            return panel
    return _grouped(table, dates)


def _grouped(table: Table, dates: list[str]) -> Panel:
    labels = _label_columns(table)
    if not labels and not _heading(table.above):
        return Panel(table, [], [Group((), [], table.body)], set(), [])
    valid = set(filter(is_date, set(dates)))
    dated = [text in valid for text in dates]
    if len(valid) < sum(dated) and (headings := _headings(table, dates, valid)):
        labels["the heading"] = headings
    own = {name: [*compress(cells, dated)] for name, cells in labels.items()}
    if not (keys := _keys(own, [*compress(dates, dated)], compress(table.body, dated))):
        return Panel(table, [], [Group((), _constant(own), table.body)], set(), [])

    members: dict[tuple[str, ...], list[int]] = defaultdict(list)
    for at, row in enumerate(table.body):
        if dated[at] and (blank := [name for name in keys if not labels[name][at]]):
            raise InvalidInput(
                f"Line {row.line} has nothing under {quoted(blank[0])}, so its series is not "
                "known. Fill in the cell, or remove the line."
            )
        members[tuple(labels[name][at].casefold() for name in keys)].append(at)
    groups, notes = [], []
    for places in members.values():
        rows = [table.body[at] for at in places]
        if observed := [at for at in places if dated[at]]:
            own = {name: [cells[at] for at in observed] for name, cells in labels.items()}
            key = tuple(own[name][0] for name in keys)
            groups.append(Group(key, [*key, *_constant(own)], rows))
        else:
            notes += rows
    for row in filter(looks_observed, notes):
        raise InvalidInput(
            f"Line {row.line}: {quoted(row.text)} has no date under "
            f"{quoted(table.names[table.date_column])}. Correct it, or remove the line."
        )
    return Panel(table, keys, groups, {*labels}, notes)


def _constant(labels: Labels) -> list[str]:
    """The labels that are the same in all these rows. A country may change its name."""
    kinds = {name: sorted(set(cells) - {""}) for name, cells in labels.items()}
    lasting = (own for name, own in kinds.items() if len(own) == 1 or _COUNTRY.fullmatch(name))
    return [label for own in lasting for label in own]


def _held(cells: Iterable[str]) -> list[str]:
    """Each empty cell takes the last text above it, as where cells were merged."""
    held: Iterable[str] = accumulate(cells, lambda last, cell: cell or last)
    return list(held)


def _label_columns(table: Table) -> Labels:
    found: Labels = {}
    rows = [row for row in sample(table.body, SAMPLE // 4) if is_date(row.cell(table.date_column))]
    for at, name in enumerate(table.names):
        if table.holds_dates(at) or _REMARK.search(name) or len(found) == _MOST_LABELS:
            continue
        texts = {row.cell(at) for row in rows}
        numbers = [text for text in texts if figure(text)]
        are_codes = numbers and _NUMBERED.search(name) and all(map(str.isdigit, numbers))
        if 2 * len(numbers) >= sum(not is_gap(text) for text in texts) and not are_codes:
            continue
        cells = table.column(at)
        if 2 * sum(bool(row.cell(at)) for row in rows) > len(rows):
            found[name] = cells
        elif rows[0].cell(at):  # a note between the rows must not pass for the label of the next
            is_note = (not r.cell(table.date_column) and r.text == r.cell(at) for r in table.body)
            found[name] = _held("" if note else c for note, c in zip(is_note, cells, strict=True))
    return found


def _heading(rows: Sequence[Row]) -> str:
    """The last of these rows that has only one cell."""
    return next((row.text for row in reversed(rows) if row.text in row.cells), "")


def _headings(table: Table, dates: Sequence[str], valid: set[str]) -> list[str]:
    """For each row, the line that heads its block, if blocks that share dates all have one."""
    header = table.header.cells if table.header else None
    found: list[str] = []
    current, before = _heading(table.above), valid
    for is_dated, run in groupby(range(len(dates)), lambda at: dates[at] in valid):
        places = list(run)
        found += [current] * len(places)
        if is_dated:
            if not current or not before & (before := {dates[at] for at in places}):
                return []
        else:
            rows = [table.body[at] for at in places if table.body[at].cells != header]
            if any(row.text not in row.cells for row in rows) and len(found) < len(dates):
                return []  # the next block may have other columns
            current = _heading(rows)
    return found


def _keys(labels: Labels, dates: Sequence[str], rows: Iterable[Row]) -> list[str]:
    """Few columns that tell apart the rows of each date, in the order of the file.

    Columns are added one at a time, each time the one that tells the most rows apart. A country
    and a frequency come first, because they part two series even if those share no date.
    """
    cells = {name: [*map(str.casefold, own)] for name, own in labels.items()}
    kinds = {name: len(set(own) - {""}) for name, own in cells.items()}
    usable = [name for name in cells if 1 < kinds[name] <= 0.75 * len(dates)]
    keys: list[str] = []

    def told_apart(*more: str) -> int:
        return len(set(zip(dates, *(cells[name] for name in (*keys, *more)), strict=True)))

    def merit(name: str) -> tuple[int, bool, bool, int]:
        is_country = bool(_COUNTRY.fullmatch(name))
        return told_apart(name), is_country, all(cells[name]), -kinds[name] * is_country

    for kind in (_COUNTRY, _FREQUENCY):
        if names := [*filter(kind.fullmatch, usable)]:
            keys.append(max(names, key=merit))
    is_stacked = bool(keys)
    # One repeated date is a mistake, and not a series.
    while usable and (so_far := told_apart()) < len(dates) - 1:
        if told_apart(best := max(usable, key=merit)) < so_far + 2:
            break
        keys.append(best)
    if keys and not is_stacked:  # it is, if two rows give different numbers for one date
        numbers = ((*filter(figure, row.cells),) for row in rows)
        first: dict[str, tuple[str, ...]] = {}
        is_stacked = any(first.setdefault(d, n) != n for d, n in zip(dates, numbers, strict=True))
    return [name for name in labels if name in keys and is_stacked]
