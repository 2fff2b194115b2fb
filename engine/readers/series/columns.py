"""Which series is the spread: chosen when that is clear, and otherwise asked for."""

import itertools
import re
from collections.abc import Sequence
from typing import NamedTuple

from engine.base.errors import InvalidInput, quoted
from engine.readers.series.dates import readings
from engine.readers.series.dating import is_part_name
from engine.readers.series.findings import Findings, counted
from engine.readers.series.names import Names, named, shown
from engine.readers.series.numerals import figure, is_gap
from engine.readers.series.options import SLIM_DOWN, Unsettled
from engine.readers.series.panels import Group, Panel
from engine.readers.series.strays import is_stray
from engine.readers.series.table import DATE_WORDS, SAMPLE, Table

_METADATA = re.compile(r"decimals|mult|scale|code|status|flag|freq|unit|conf|base|(\b|_)id\b", re.I)
_VALUE = re.compile(r"(obs.?)?value(:.*)?", re.I)
_NOT_CREDIT = re.compile(r"term|curve|slope|bid|\d+.?[ym].{0,3}\d+.?[ym]", re.I)
_CREDIT_CODE = re.compile(r"[ab]aa_?(10y|ff)|(\b|_)(oas|cds)|baml", re.I)
_MOST_PAIRED = 4  # series, of which each pair's difference is offered
_MOST_OFFERED, _MOST_SERIES = 2_000, 50_000


class Series(NamedTuple):
    """One column of numbers, in the rows of one group."""

    name: str
    group: Group
    column: int


def choose_series(panel: Panel, wanted: str | None, findings: Findings) -> list[Series]:
    """One series; or two, of which the second is to be taken from the first."""
    table = panel.table
    numeric = [
        at
        for at, name in enumerate(table.names)
        if at != table.dates and not is_part_name(name) and _values(table, at)
    ]
    if not numeric:
        raise InvalidInput("No column beside the dates holds numbers.")
    variables = [at for at in numeric if not _describes(panel, at, numeric)] or numeric
    if panel.keys:
        return _from_panel(panel, variables, wanted, findings)

    (whole,) = panel.groups
    every = [Series(name, whole, at) for at, name in enumerate(table.names)]
    names = [table.names[at] for at in numeric]
    _offer(names, findings)
    if wanted:
        labels = [
            table.texts_over(s.column) + whole.labels * (s.column in variables) for s in every
        ]
        chosen, why = _wanted(wanted, every, Names(labels), "column"), "as you chose"
    else:
        column, why = _clear(table, variables, numeric)
        chosen = [every[column]]
    if idle := [series.name for series in chosen if series.column not in numeric]:
        message = (
            f"The column {shown(idle[0], names)} holds no spreads. Numbers are in {named(names)}."
        )
        raise Unsettled(message, "column")
    findings.add("Column", f"{' less '.join(shown(s.name, names) for s in chosen)}, {why}.")
    if others := [every[at].name for at in numeric if every[at] not in chosen]:
        findings.add("Column", f"Not used: {named(others, names)}.")
    return chosen


def _from_panel(
    panel: Panel, variables: list[int], wanted: str | None, findings: Findings
) -> list[Series]:
    table, several = panel.table, len(variables) > 1
    if len(panel.groups) * len(variables) > _MOST_SERIES:
        raise InvalidInput(f"The file stacks over {_MOST_SERIES:,} series. {SLIM_DOWN}")
    every = [
        Series(", ".join([*group.key, *[table.names[at]] * several]), group, at)
        for group in panel.groups
        for at in variables
    ]
    names, by = [series.name for series in every], " and ".join(map(quoted, panel.keys))
    _offer(names, findings)
    findings.add("Shape", f"A panel of {len(every):,} series, stacked by {by}.")
    if not wanted:
        groups = named([", ".join(group.key) for group in panel.groups])
        message = f"The file stacks several series by {by}: {groups}."
        if several:
            message += (
                f" Each has {counted(len(variables), 'variable')}: "
                f"{named([table.names[at] for at in variables])}. Name one of each, as in "
                f"{shown(names[0], names)}."
            )
        raise Unsettled(message, "column")
    over = {at: table.texts_over(at) for at in variables}
    index = Names([[s.name, *s.group.labels, *over[s.column]] for s in every])
    chosen = _wanted(wanted, every, index, "series")
    findings.add("Column", f"{' less '.join(shown(s.name, names) for s in chosen)}, as you chose.")
    if not several:
        findings.add("Column", f"The values are those under {quoted(table.names[variables[0]])}.")
    return chosen


def _offer(names: Sequence[str], findings: Findings) -> None:
    pairs = itertools.permutations(names, 2) if len(names) <= _MOST_PAIRED else ()
    findings.choices["column"] = [*dict.fromkeys([*names[:_MOST_OFFERED], *map("-".join, pairs)])]


def _values(table: Table, at: int) -> set[str]:
    """The different numbers among a column's first cells that are not gaps."""
    cells = (cell for row in table.body if not is_gap(cell := row.cell(at)))
    return set(filter(figure, set(itertools.islice(cells, SAMPLE // 4))))


def _wanted(wanted: str, every: Sequence[Series], names: Names, noun: str) -> list[Series]:
    """A whole name wins over a difference of whole names, and both win over keys inside names."""
    minuses = itertools.islice(re.finditer("[-−–]", wanted), 20)
    splits = [(wanted[: m.start()].strip(), wanted[m.end() :].strip()) for m in minuses]
    for find in (names.called, names.fitting):
        if found := find(wanted):
            return [every[names.only(wanted, found, "column", noun)]]
        pairs = [sides for sides in splits if all(map(find, sides))]
        if len(pairs) > 1:
            message = f"{quoted(wanted)} could be the difference of several pairs of columns."
            raise Unsettled(message, "column")
        for left, right in pairs:
            first, second = find(left), find(right)
            first, second = _beside(first, second, every), _beside(second, first, every)
            sides = (left, first), (right, second)
            return [every[names.only(side, own, "column", noun)] for side, own in sides]
    unknown = wanted
    if len(splits) == 1 and any(map(names.fitting, splits[0])):
        unknown = next(side for side in splits[0] if not names.fitting(side))
    return [every[names.only(unknown, set(), "column", noun)]]


def _beside(found: set[int], other: set[int], every: Sequence[Series]) -> set[int]:
    """In "Italy, yield-Germany", the side that says less takes the rest from the other side."""
    if len(other) > 1:
        return found

    def facets(at: int) -> tuple[str | int, ...]:
        return *every[at].group.key, every[at].column

    known = facets(min(other))
    near = {at for at in found if sum(a != b for a, b in zip(facets(at), known, strict=True)) == 1}
    return near if near and every[min(other)].group.key else found


def _describes(panel: Panel, at: int, numeric: Sequence[int]) -> bool:
    """Whether a column holds a code, a counter with no name, stray cells or the date once more."""
    table = panel.table
    name, values = table.names[at], _values(table, at)
    beside_value = any(_VALUE.fullmatch(table.names[other]) for other in numeric if other != at)

    def is_constant(group: Group) -> bool:
        cells = {table.body[row].cell(at) for row in group.rows[:SAMPLE]}
        return sum(figure(cell) is not None for cell in cells) <= 1

    return bool(
        at in panel.labelling
        or ((beside_value or _METADATA.search(name)) and all(map(is_constant, panel.groups)))
        or (at == 0 and table.header and not table.header.cell(0))
        or (DATE_WORDS.search(name) and all(map(readings, values)))
        or is_stray(table, at)
    )


def _clear(table: Table, series: list[int], numeric: list[int]) -> tuple[int, str]:
    """The column that can only be the spread, and the reason."""
    if len(series) == 1:
        why = "the only one with numbers" + " and a name of its own" * (numeric != series)
        return series[0], why
    words = {at: " ".join(table.texts_over(at)) for at in series}
    spreads = [at for at in series if "spread" in words[at].lower()]
    spreads = [at for at in spreads if not _NOT_CREDIT.search(words[at])]
    coded = [at for at in series if at not in spreads and _CREDIT_CODE.search(table.names[at])]
    if len(spreads) == 1 and not coded:
        return spreads[0], "the only one that is named as a spread on credit"
    offered = named([table.names[at] for at in series])
    message = f"Several columns could be the spread: {offered}. For a difference, write A-B."
    raise Unsettled(message, "column")
