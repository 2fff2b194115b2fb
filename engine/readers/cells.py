"""From a file's bytes to rows of cells: the first step in reading spreads, rosters and moments."""

import codecs
import contextlib
import csv
import gc
import io
import itertools
import re
from collections.abc import Callable, Iterable, Iterator

from engine.base.errors import InvalidInput, quoted
from engine.readers import workbooks
from engine.readers.findings import Findings, Unsettled
from engine.readers.rows import MOST_CELLS, MOST_COLUMNS, MOST_ROWS, SLIM_DOWN, Exact, Row

SEPARATORS = {  # in a tie, the first wins
    "\t": "tabs",
    ";": "semicolons",
    "|": "bars",
    ",": "commas",
    "  ": "runs of spaces",
    " ": "spaces",
}
ENCODING = "Encoding"
"""The topic of the remark that a file is not in Unicode, so that its letters may be misread."""

# A table has too few words to tell more code pages apart than the Western and the Japanese one.
_DETECTED = ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252", "cp932")
_NOT_CHARSETS = {"idna", "punycode", "unicode-escape", "raw-unicode-escape", "undefined"}
_NOT_TABLES = {
    r'\s*(\{\s*"|\[\s*[\[{])': "JSON",
    r"(?i)\s*<(!doctype|html|\?xml|table)": "a web page or XML",
}
_UNTIDY = re.compile(r"[^!#-&(-~]")  # a space, a quotation mark, or anything but ASCII
_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u200c\u200d\u200e\u200f\u2060\x1a\x00"))


def read_sheets(
    content: bytes,
    merit: Callable[[list[Row]], int],
    findings: Findings,
    encoding: str | None = None,
    separators: Iterable[str] = SEPARATORS,
) -> tuple[dict[str, list[Row]], str]:
    """The rows of each sheet by its name, and the separator of cells, which a workbook lacks.

    Text is one sheet with no name. Its separator is the one that gives its first rows the most
    `merit`, since `csv.Sniffer` is misled by titles and decimal commas.
    """
    if workbooks.is_workbook(content):
        return workbooks.sheets(content, _Tidier().rows), ""
    text = _decoded(content, encoding, findings)

    def merit_of(separator: str) -> int:
        sample: list[Row] = []
        with contextlib.suppress(InvalidInput):  # it is raised again below, if this separator wins
            sample += itertools.islice(_Tidier().rows(_split(text[:300_000], separator)), 400)
        return merit(sample)

    merits = {separator: merit_of(separator) for separator in separators if separator in text}
    separator = max(merits, key=merits.__getitem__) if any(merits.values()) else ","
    if merits.get(separator):
        findings.add("File", f"Cells are separated by {SEPARATORS[separator]}.")
    gc.disable()  # its passes over a long file's rows take twice as long as reading them
    try:
        return {"": [*_Tidier().rows(_split(text, separator))]}, separator
    finally:
        gc.enable()


def _decoded(content: bytes, given: str | None, findings: Findings) -> str:
    import chardet

    detected = chardet.detect(content, max_bytes=len(content) + 1, include_encodings=_DETECTED)
    if not (encoding := given or detected["encoding"]):
        message = "This is neither a workbook nor readable text, so it may need saving as CSV."
        raise Unsettled(message, "encoding")
    try:
        if (name := codecs.lookup(encoding).name) in _NOT_CHARSETS:
            raise LookupError
        text = content.decode(name, "strict" if given else "replace").lstrip("\ufeff")
    except LookupError:
        raise Unsettled(f"There is no encoding called {quoted(encoding)}.", "encoding") from None
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
        raise Unsettled(f"Line {line} is not text in {name.upper()}.", "encoding") from None
    for opening, kind in _NOT_TABLES.items():
        if re.match(opening, text):
            raise InvalidInput(f"This is {kind}. Save the table as CSV or xlsx.")
    findings.add("File", f"Text in {name.upper()}.")
    if not (given or name.startswith("utf") or text.isascii()):
        findings.add(ENCODING, f"The text is not Unicode, and was read as {name.upper()}.")
    return text


def _split(text: str, separator: str) -> Iterator[Row]:
    if separator == "  ":
        text, separator = re.sub(r"  +", "\t", re.sub(r"(?m)^ +", "", text)), "\t"
    reader = csv.reader(io.StringIO(text, newline=None), delimiter=separator, skipinitialspace=True)
    line = 1
    try:
        for cells in reader:
            if (breaks := reader.line_num - line) > 20:
                raise csv.Error
            runs_on = breaks > 0 and any("\n" in c and c.count(separator) > 1 for c in cells)
            yield Row(line, cells, runs_on)
            line += breaks + 1
    except csv.Error:
        message = f"Line {line} has a cell that does not end. Look for an unclosed quotation mark."
        raise InvalidInput(message) from None


def _clean(cell: str) -> str:
    if isinstance(cell, Exact):
        return cell
    if not cell.isprintable():
        cell = " ".join(cell.translate(_INVISIBLE).split())
    # These are two ways to make a spreadsheet keep a cell as text.
    return cell[1:].strip('" ') if cell.startswith('="') else cell.strip("' ")


class _Tidier:
    """Holds one file to the limits, over all its sheets."""

    cells = 0

    def rows(self, rows: Iterable[Row]) -> Iterator[Row]:
        """The rows without padding, empty ones, or empty cells at their ends."""
        kept = 0
        for row in rows:
            cells = row.cells
            self.cells += len(cells) or 1
            if self.cells > MOST_CELLS:
                raise InvalidInput(f"The file spans over {MOST_CELLS:,} cells. {SLIM_DOWN}")
            if _UNTIDY.search("".join(cells)):
                cells[:] = map(_clean, cells)
            while cells and not cells[-1]:
                cells.pop()
            if (kept := kept + bool(cells)) > MOST_ROWS or len(cells) > MOST_COLUMNS:
                limits = f"{MOST_ROWS:,} rows and {MOST_COLUMNS:,} columns"
                raise InvalidInput(f"Line {row.line} is beyond the limits of {limits}. {SLIM_DOWN}")
            if cells:
                yield row
