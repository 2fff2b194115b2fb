"""From text to rows. `csv.Sniffer` is misled by titles and decimal commas, so it is not used."""

import csv
import io
import re
from collections.abc import Iterator

from engine.base.errors import InvalidInput
from engine.readers.series.findings import Findings
from engine.readers.series.rows import Row, tidy
from engine.readers.series.table import observations_in

SEPARATORS = {  # in a tie, the first wins
    "\t": "tabs",
    ";": "semicolons",
    "|": "bars",
    ",": "commas",
    "  ": "runs of spaces",
    " ": "spaces",
}
_SAMPLE = 300_000  # characters


def split_cells(text: str, separator: str) -> Iterator[tuple[int, list[str]]]:
    if separator == "  ":
        text, separator = re.sub(r"(?m)^ +", "", text), "\t"
        text = re.sub(r"  +", "\t", text)
    reader = csv.reader(io.StringIO(text, newline=None), delimiter=separator, skipinitialspace=True)
    line = 1
    try:
        for cells in reader:
            if reader.line_num - line > 20:
                raise csv.Error
            yield line, cells
            line = reader.line_num + 1
    except csv.Error:
        message = f"Line {line} has a cell that does not end. Look for an unclosed quotation mark."
        raise InvalidInput(message) from None


def split_rows(text: str, findings: Findings) -> tuple[list[Row], str]:
    """The rows, and the separator: the one under which most lines hold a date and a number."""
    scores = dict.fromkeys(SEPARATORS, 0)
    for separator in filter(text.__contains__, SEPARATORS):
        sample: list[Row] = []
        try:
            for row in tidy(split_cells(text[:_SAMPLE], separator)):
                sample.append(row)
                if len(sample) == 400:
                    break
        except InvalidInput:  # it is raised again below, if this separator wins
            pass
        scores[separator] = observations_in(sample)
    separator = max(scores, key=scores.__getitem__) if any(scores.values()) else ","
    if scores[separator]:
        findings.add("File", f"Cells are separated by {SEPARATORS[separator]}.")
    return list(tidy(split_cells(text, separator))), separator
