"""Which series is the spread: chosen when that is clear, and otherwise asked for."""

import itertools
import re
from collections.abc import Sequence
from typing import NamedTuple

from engine.base.errors import InvalidInput, quoted
from engine.readers.findings import Findings, Unsettled
from engine.readers.names import Names, named, shown
from engine.readers.numbers import figure, is_gap
from engine.readers.rows import SLIM_DOWN
from engine.readers.series.dates import readings
from engine.readers.series.headers import DATE_WORDS
from engine.readers.series.margins import is_in_margin
from engine.readers.series.panels import Group, Panel
from engine.readers.series.table import SAMPLE, Table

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
    table, by = panel.table, " and ".join(map(quoted, panel.keys))
    columns = range(len(table.names))
    if not (numeric := [at for at in columns if not table.holds_dates(at) and _values(table, at)]):
        raise InvalidInput("No column beside the dates holds numbers.")
    variables = [at for at in numeric if not _describes(panel, at, numeric)] or numeric
    offered = variables if by else numeric
    if len(panel.groups) * len(offered) > _MOST_SERIES:
        raise InvalidInput(f"The file stacks over {_MOST_SERIES:,} series. {SLIM_DOWN}")
    several = len(offered) > 1
    every = [
        Series(", ".join([*group.key, *[table.names[at]] * (several or not by)]), group, at)
        for group in panel.groups
        for at in offered
    ]
    names = [series.name for series in every]
    pairs = itertools.permutations(names, 2) if len(names) <= _MOST_PAIRED else ()
    findings.choices["column"] = [*dict.fromkeys([*names[:_MOST_OFFERED], *map("-".join, pairs)])]
    if by:
        findings.add("Shape", f"A panel of {len(every):,} series, stacked by {by}.")

    if wanted:
        over = {at: table.texts_over(at) for at in offered}
        for texts in over.values():  # a heading wins over a position
            texts += [f"column {texts[0].removesuffix('.0')}"] if figure(texts[0]) else []
        known = [
            [s.name, *over[s.column], *s.group.labels * (s.column in variables)] for s in every
        ]
        noun = "series" if by else "column"
        chosen, why = _wanted(wanted, every, Names(known), noun), "as you chose"
    elif by:
        groups = named([", ".join(group.key) for group in panel.groups])
        each = (
            f" Each has the variables {named([table.names[at] for at in variables])}. Name one of "
            f"each, as in {shown(names[0], names)}."
        )
        message = f"The file stacks several series by {by}: {groups}.{each if several else ''}"
        raise Unsettled(message, "column")
    else:
        column, why = _clear(table, variables, numeric)
        chosen = [every[offered.index(column)]]
    findings.add("Column", f"{' less '.join(shown(s.name, names) for s in chosen)}, {why}.")
    if by and not several:
        findings.add("Column", f"The values are those under {quoted(table.names[offered[0]])}.")
    elif not by and (others := [series.name for series in every if series not in chosen]):
        findings.add("Column", f"Not used: {named(others, names)}.")
    return chosen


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
    name = table.names[at]
    beside_value = any(_VALUE.fullmatch(table.names[other]) for other in numeric if other != at)

    def is_constant(group: Group) -> bool:
        cells = {row.cell(at) for row in group.rows[:SAMPLE]}
        return sum(figure(cell) is not None for cell in cells) <= 1

    may_label = beside_value or name in panel.labelling or _METADATA.search(name)
    return bool(
        (may_label and all(map(is_constant, panel.groups)))
        or (at == 0 and table.header and not table.header.cell(0))
        or (DATE_WORDS.search(name) and all(map(readings, _values(table, at))))
        or is_in_margin(table, at)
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
