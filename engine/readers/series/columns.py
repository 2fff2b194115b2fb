"""Which column is the spread: chosen when that is clear, and otherwise asked for."""

import contextlib
import itertools
import re

from engine.base.errors import InvalidInput, quoted
from engine.readers.series.dates import readings
from engine.readers.series.dating import PARTS
from engine.readers.series.findings import Findings, find_name, named
from engine.readers.series.numerals import figure, is_gap
from engine.readers.series.options import Unsettled
from engine.readers.series.table import DATE_WORDS, SAMPLE, Table

_METADATA = re.compile(r"decimals|mult|scale|code|status|flag|freq|unit|conf|base|(\b|_)id\b", re.I)
_VALUE = re.compile(r"(obs.?)?value", re.I)
_NOT_CREDIT = re.compile(r"term|curve|slope|bid|\d+.?[ym].{0,3}\d+.?[ym]", re.I)
_CREDIT_CODE = re.compile(r"[ab]aa_?(10y|ff)|(\b|_)(oas|cds)|baml", re.I)
_MOST_OFFERED = 4  # columns, of which each pair's difference is offered


def choose_columns(table: Table, wanted: str | None, findings: Findings) -> list[int]:
    """One column; or two, of which the second is to be taken from the first."""
    numeric = [
        at
        for at, name in enumerate(table.names)
        if at != table.dates and name.lower() not in (*PARTS, "year", "day") and _values(table, at)
    ]
    if not (names := [table.names[at] for at in numeric]):
        raise InvalidInput("No column beside the dates holds numbers.")
    pairs = itertools.permutations(names, 2) if len(names) <= _MOST_OFFERED else ()
    findings.choices["column"] = list(dict.fromkeys([*names, *map("-".join, pairs)]))
    chosen, why = (_wanted(table, wanted), "as you chose") if wanted else _clear(table, numeric)
    if idle := [table.names[at] for at in chosen if at not in numeric]:
        message = f"The column {quoted(idle[0])} holds no spreads. Numbers are in {named(names)}."
        raise Unsettled(message, "column")
    findings.add("Column", f"{' less '.join(quoted(table.names[at]) for at in chosen)}, {why}.")
    if others := [table.names[at] for at in numeric if at not in chosen]:
        findings.add("Column", f"Not used: {named(others)}.")
    return chosen


def _values(table: Table, at: int) -> set[str]:
    """The different numbers among a column's first cells that are not gaps."""
    cells = (cell for row in table.body if not is_gap(cell := row.cell(at)))
    return set(filter(figure, set(itertools.islice(cells, SAMPLE // 4))))


def _wanted(table: Table, wanted: str) -> list[int]:
    """A column that really has this name wins over a difference."""
    names = [table.texts_over(at) for at in range(len(table.names))]
    try:
        return [find_name(wanted, names, "column")]
    except Unsettled as unknown:
        pairs = []
        for minus in re.finditer("[-−–]", wanted):
            sides = wanted[: minus.start()], wanted[minus.end() :]
            with contextlib.suppress(Unsettled):
                pairs.append([find_name(side.strip(), names, "column") for side in sides])
        if len(pairs) > 1:
            message = f"{quoted(wanted)} could be the difference of several pairs of columns."
            raise Unsettled(message, "column") from None
        if not pairs:
            raise unknown from None
        return pairs[0]


def _clear(table: Table, numeric: list[int]) -> tuple[list[int], str]:
    def describes(at: int) -> bool:
        """A constant code, a counter with no name, or the date once more."""
        name, values = table.names[at], _values(table, at)
        beside_value = any(_VALUE.fullmatch(table.names[other]) for other in numeric if other != at)
        return bool(
            (len(values) == 1 and (beside_value or _METADATA.search(name)))
            or (at == 0 and table.header and not table.header.cell(0))
            or (DATE_WORDS.search(name) and all(map(readings, values)))
        )

    series = [at for at in numeric if not describes(at)] or numeric
    if len(series) == 1:
        return series, "the only one with numbers" + " and a name of its own" * (numeric != series)
    words = {at: " ".join(table.texts_over(at)) for at in series}
    spreads = [at for at in series if "spread" in words[at].lower()]
    spreads = [at for at in spreads if not _NOT_CREDIT.search(words[at])]
    coded = [at for at in series if at not in spreads and _CREDIT_CODE.search(table.names[at])]
    if len(spreads) == 1 and not coded:
        return spreads, "the only one that is named as a spread on credit"
    offered = named([table.names[at] for at in series])
    message = f"Several columns could be the spread: {offered}. For a difference, write A-B."
    raise Unsettled(message, "column")


def check_widths(table: Table) -> None:
    """A number beyond the header is most likely the second half of one with a decimal comma."""
    if table.header is None or len(table.header.cells) <= table.dates:
        return
    width = len(table.header.cells)
    for row in table.body:
        if any(map(figure, row.cells[width:])) and readings(row.cell(table.dates)):
            raise InvalidInput(
                f"Line {row.line}: {quoted(row.text)} has {len(row.cells)} cells, but the header "
                f"has {width}. Name every column; with decimal commas, separate the cells by "
                "semicolons."
            )
