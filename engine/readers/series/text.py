"""From a text file's bytes to rows. `csv.Sniffer` is misled by titles and decimal commas."""

import codecs
import csv
import io
import re
from collections.abc import Iterator

from engine.base.errors import InvalidInput, quoted
from engine.readers.series.findings import Findings
from engine.readers.series.options import Unsettled
from engine.readers.series.rows import MOST_CELLS, TOO_MANY_CELLS, Row, tidy
from engine.readers.series.table import observations_in

_MARKS = {  # UTF-32 comes first, because its mark begins with UTF-16's
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
_OTHER_FORMATS = {
    rb'(\xef\xbb\xbf)?\s*(\{\s*"|\[\s*[\[{])': "JSON",
    rb"%PDF": "a PDF",
    rb"\x1f\x8b": "a compressed file (gzip)",
    rb"(?i)(\xef\xbb\xbf)?\s*<(!doctype|html|\?xml|table)": "a web page or XML",
}
_NOT_CHARSETS = {"idna", "punycode", "unicode-escape", "raw-unicode-escape", "undefined"}
_CONTROLS = re.compile(r"[\x00-\x08\x0e-\x19]")
SEPARATORS = {  # in a tie, the first wins
    "\t": "tabs",
    ";": "semicolons",
    "|": "bars",
    ",": "commas",
    "  ": "runs of spaces",
    " ": "spaces",
}
_SAMPLE = 300_000  # characters


def decode(content: bytes, encoding: str | None, findings: Findings) -> str:
    for signature, kind in _OTHER_FORMATS.items():
        if re.match(signature, content):
            raise InvalidInput(f"This is {kind}. Save the table as CSV or xlsx.")
    if encoding := encoding or _evident_encoding(content):
        text = _decode_as(content, encoding)
        findings.add("File", f"Text in {encoding.upper()}.")
    else:
        text = content.decode("cp1252", errors="replace")
        findings.add(
            "File",
            "Text that is not UTF-8, read as Western European (CP1252). If names look wrong, "
            "set the encoding.",
        )
    if _CONTROLS.search(text[:2000].rstrip("\x00")):
        raise Unsettled("This is neither a workbook nor readable text.", "encoding")
    return text


def _evident_encoding(content: bytes) -> str | None:
    for mark, encoding in _MARKS.items():
        if content.startswith(mark):
            return encoding
    even, odd = content[:2000:2].count(0), content[1:2000:2].count(0)
    if abs(even - odd) > len(content[:2000]) / 4:  # digits in UTF-16 are half zeros
        return "utf-16-be" if even > odd else "utf-16-le"
    try:
        content.decode("utf-8")
    except UnicodeDecodeError:
        return None
    return "utf-8"


def _decode_as(content: bytes, encoding: str) -> str:
    try:
        if codecs.lookup(encoding).name in _NOT_CHARSETS:
            raise LookupError
        return content.decode(encoding).lstrip("\ufeff")
    except LookupError:
        raise Unsettled(f"There is no encoding called {quoted(encoding)}.", "encoding") from None
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
        message = f"Line {line}: the byte {content[error.start]:#04x} is not {encoding.upper()}."
        raise Unsettled(message, "encoding") from None


def split_cells(text: str, separator: str) -> Iterator[tuple[int, list[str]]]:
    if separator == "  ":
        text, separator = re.sub(r"(?m)^ +", "", text), "\t"
        text = re.sub(r"  +", "\t", text)
    reader = csv.reader(io.StringIO(text, newline=None), delimiter=separator, skipinitialspace=True)
    line, count = 1, 0
    try:
        for cells in reader:
            if reader.line_num - line > 20:
                raise csv.Error
            if (count := count + len(cells)) > MOST_CELLS:
                raise InvalidInput(TOO_MANY_CELLS)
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
