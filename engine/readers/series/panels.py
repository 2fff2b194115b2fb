"""Tell apart the series of a stacked table, such as a panel of countries.

In such a table a date occurs once for each series. The keys are the columns of labels that say
which series a row belongs to. They are found from the data, so the rows may come in any order.
"""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import accumulate, groupby
from typing import NamedTuple

from engine.base.errors import InvalidInput, quoted
from engine.readers.series.dates import readings
from engine.readers.series.dating import is_part_name, looks_observed
from engine.readers.series.numerals import figure, is_gap
from engine.readers.series.rows import Row
from engine.readers.series.table import SAMPLE, Table, spread_over

_COUNTRY = re.compile(
    r"(?i)(country|iso.?[23]?c?|geo|ref(erence)?.?area|location|economy|entity|land|pays|pa[ií]s)"
    r".?(name|code|id)?(:.*)?"
)
_FREQUENCY = re.compile(r"(?i)freq(uency)?(:.*)?")
_NUMBERED = re.compile(r"(?i)(\b|_)(id|ifs|no)\b|code|key|permno|maturity|tenor|country|firm")
_REMARK = re.compile(r"(?i)status|flag|(\b|_|foot)notes?\b|comment|remark|obs.?(conf|com)|update")
_HEADING = -1  # stands for a column, where a line above each block names its series
_MOST_LABELS = 60  # columns


@dataclass
class Group:
    """The rows of one country, or of one country and variable."""

    key: tuple[str, ...]
    labels: list[str]
    """Its key, and whatever else is the same in all its rows, such as a code."""
    rows: list[int] = field(default_factory=list)
    """Positions in the table's body."""


class Panel(NamedTuple):
    table: Table
    dates: list[str]
    """The date of each row in the table's body, as text."""
    keys: list[str]
    """The names of the key columns. A table that is not stacked has none, and a single group."""
    groups: list[Group]
    labelling: set[int]
    """The columns that describe a series, although they may hold numbers."""
    notes: list[Row]
    """The rows that belong to no group."""

    def part(self, group: Group) -> tuple[Table, list[str]]:
        """One group as a table of its own, and its dates."""
        body = [self.table.body[at] for at in group.rows]
        return replace(self.table, body=body), [self.dates[at] for at in group.rows]


def find_panel(table: Table, dates: list[str]) -> Panel:
    """`dates` has the date of each row in the table's body, as text."""
    undated = [
        not text and any(map(figure, r.cells)) for r, text in zip(table.body, dates, strict=True)
    ]
    if 3 * sum(undated) >= len(dates):  # sorted by date, which only its first row may give
        held = [
            h if lacks else own for h, own, lacks in zip(_held(dates), dates, undated, strict=True)
        ]
        if (panel := _panel(table, held)).keys:
            return panel
    return _panel(table, dates)


def _panel(table: Table, dates: list[str]) -> Panel:
    valid = {text for text in set(dates) if readings(text) is not None}
    dated = [at for at, text in enumerate(dates) if text in valid]
    labels = _label_columns(table, dated)
    if len(valid) < len(dated) and (headings := _headings(table, dates, valid)):
        labels[_HEADING] = headings
    names = {at: "heading" if at == _HEADING else table.names[at] for at in labels}
    countries = {at for at in labels if _COUNTRY.fullmatch(names[at])}
    frequencies = {at for at in labels if _FREQUENCY.fullmatch(names[at])}
    keys = _keys(labels, countries, frequencies, dates, dated)
    if not (countries | frequencies) & set(keys) and not _conflicts(table, dates, dated):
        keys = []

    def identity(at: int) -> tuple[str, ...]:
        return tuple(labels[column][at].casefold() for column in keys)

    members: dict[tuple[str, ...], list[int]] = defaultdict(list)
    for at in dated:
        if blank := [names[column] for column in keys if not labels[column][at]]:
            raise InvalidInput(
                f"Line {table.body[at].line} has nothing under {quoted(blank[0])}, so its series "
                "is not known. Fill in the cell, or remove the line."
            )
        members[identity(at)].append(at)
    groups, varying = {}, set()
    for found, rows in members.items():
        key = tuple(labels[column][rows[0]] for column in keys)
        groups[found] = Group(key, list(key))
        for column, cells in labels.items():
            own = sorted({cells[at] for at in rows} - {""})
            if len(own) <= 1 or column in countries:  # a country may change its name
                groups[found].labels += own
            else:
                varying.add(column)
    if not keys:
        whole = Group((), groups[()].labels if groups else [], list(range(len(dates))))
        return Panel(table, dates, [], [whole], set(), [])
    notes = []
    for at, row in enumerate(table.body):
        if group := groups.get(identity(at)):
            group.rows.append(at)
        elif looks_observed(row):
            raise InvalidInput(
                f"Line {row.line}: {quoted(row.text)} has no date under "
                f"{quoted(table.names[table.dates])}. Correct it, or remove the line."
            )
        else:
            notes.append(row)
    return Panel(
        table, dates, [names[at] for at in keys], [*groups.values()], labels.keys() - varying, notes
    )


def _held(cells: Sequence[str]) -> list[str]:
    """Each empty cell takes the last text above it, as where cells were merged."""
    held: Iterator[str] = accumulate(cells, lambda last, cell: cell or last)
    return list(held)


def _label_columns(table: Table, dated: Sequence[int]) -> dict[int, list[str]]:
    """The columns that could name a series, each with a label for every row of the body."""
    found: dict[int, list[str]] = {}
    sample = [table.body[at] for at in spread_over(dated, SAMPLE // 4)]
    for column, name in enumerate(table.names):
        if column == table.dates or is_part_name(name) or _REMARK.search(name):
            continue
        texts = {row.cell(column) for row in sample}
        numbers = [text for text in texts if figure(text)]
        if 2 * len(numbers) >= sum(not is_gap(text) for text in texts) and not (
            numbers and _NUMBERED.search(name) and all(map(str.isdigit, numbers))
        ):
            continue
        cells = [row.cell(column) for row in table.body]
        if 2 * sum(bool(cells[at]) for at in dated) > len(dated):
            found[column] = cells
        elif cells[dated[0]]:
            # A note between the rows must not pass for the label of those below it.
            rows = zip(table.body, cells, strict=True)
            found[column] = _held(
                [cell if row.cell(table.dates) or row.text != cell else "" for row, cell in rows]
            )
        if len(found) == _MOST_LABELS:
            break
    return found


def _headings(table: Table, dates: Sequence[str], valid: set[str]) -> list[str]:
    """For each row, the line that heads its block, if blocks that share dates all have one."""

    def heading(rows: Sequence[Row]) -> str:
        return next((row.text for row in reversed(rows) if row.text in row.cells), "")

    header = table.header.cells if table.header else None
    found: list[str] = []
    current, before = heading(table.above), valid
    for is_dated, run in groupby(range(len(dates)), lambda at: dates[at] in valid):
        places = list(run)
        if is_dated:
            own = {dates[at] for at in places}
            if not current or not own & before:
                return []
            before = own
        found += [current] * len(places)
        if not is_dated:
            rows = [table.body[at] for at in places if table.body[at].cells != header]
            if any(row.text not in row.cells for row in rows) and len(found) < len(dates):
                return []  # the next block may have other columns
            current = heading(rows)
    return found


def _keys(
    labels: dict[int, list[str]],
    countries: set[int],
    frequencies: set[int],
    dates: Sequence[str],
    dated: Sequence[int],
) -> list[int]:
    """Few columns that tell apart the rows of each date, in the order of the file.

    Columns are added one at a time, each time the one that tells the most rows apart. A country
    and a frequency come first, because they part two series even if those share no date.
    """
    cells = {column: [own[at].casefold() for at in dated] for column, own in labels.items()}
    kinds = {column: len(set(own) - {""}) for column, own in cells.items()}
    usable = [c for c in cells if 1 < kinds[c] <= 0.75 * len(dated)]
    days = [dates[at] for at in dated]

    def told_apart(columns: Sequence[int]) -> int:
        return len(set(zip(days, *(cells[column] for column in columns), strict=True)))

    def merit(column: int) -> tuple[int, bool, bool, int]:
        is_country = column in countries
        return (
            told_apart([*keys, column]),
            is_country,
            all(cells[column]),
            -kinds[column] * is_country,
        )

    keys: list[int] = []
    for kind in (countries, frequencies):
        if columns := [column for column in usable if column in kind]:
            keys.append(max(columns, key=merit))
    while usable and (so_far := told_apart(keys)) < len(dated):
        best = max(usable, key=merit)
        if told_apart([*keys, best]) < so_far + 2:  # one repeated date is a mistake, not a series
            break
        keys.append(best)
    return sorted(keys)


def _conflicts(table: Table, dates: Sequence[str], dated: Sequence[int]) -> bool:
    """Whether two rows give different numbers for one date."""
    first: dict[str, Row] = {}
    for at in dated:
        row = table.body[at]
        earlier = first.setdefault(dates[at], row)
        if earlier is not row and [*filter(figure, earlier.cells)] != [*filter(figure, row.cells)]:
            return True
    return False
