"""From a workbook or a Stata file to rows. Formulas give their saved values, and are never run.

pandas reads workbooks too, but drops the number formats, which say whether 0.03 is 3%.
"""

import contextlib
import datetime
import io
import itertools
import re
import warnings
import zipfile
from collections.abc import Callable, Iterable, Iterator
from typing import Any
from xml.etree import ElementTree

from engine.base.errors import InvalidInput
from engine.readers.rows import (
    LARGEST_FILE,
    MOST_COLUMNS,
    MOST_ROWS,
    SLIM_DOWN,
    TOO_LARGE,
    Exact,
    Row,
)

Sheets = Iterator[tuple[str, Iterable[Iterable[str]]]]

_ZIP, _XLS = rb"PK\x03\x04|PK\x05\x06", rb"\xd0\xcf\x11\xe0"
_STATA = rb"<stata_dta>|[f-s][\x01\x02]\x01"

# In a number format: text in quotes or after \\; and padding, fill, colours and conditions.
_LITERAL, _LAYOUT = r'"[^"]*"|\\.', r"[_*].|\[[^]]*]"


def is_workbook(content: bytes) -> bool:
    return bool(re.match(b"|".join([_ZIP, _XLS, _STATA]), content))


def sheets(content: bytes, tidy: Callable[[Iterable[Row]], Iterable[Row]]) -> dict[str, list[Row]]:
    """Each sheet's rows by its name, as `tidy` leaves them. A Stata file is one sheet, unnamed."""
    # Of styles and extensions that they drop. `catch_warnings` is not safe among threads.
    warnings.filterwarnings("ignore", module=r"(openpyxl|xlrd)(\.|$)")
    warnings.filterwarnings("ignore", message=r"\s*One or more series with value labels")
    try:
        found = {
            " ".join(name.split()): [*tidy(Row(n, [*cells]) for n, cells in enumerate(lines, 1))]
            for name, lines in _unpacked(content)
        }
    except InvalidInput:
        raise
    except Exception:  # a damaged file can fail anywhere in a library, or in its parser
        found = {}
    if not found:
        raise InvalidInput("This file is damaged or has a password. Save it again, as xlsx or CSV.")
    return found


def _unpacked(content: bytes) -> Sheets:
    if not re.match(_ZIP, content):
        return _xls(content) if re.match(_XLS, content) else _stata(content)
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        # zipfile never unpacks more than the size that an entry declares.
        if sum(entry.file_size for entry in archive.infolist()) > LARGEST_FILE:
            raise InvalidInput(f"Unpacked, the file {TOO_LARGE}. {SLIM_DOWN}")
        if "xl/workbook.xml" in archive.namelist():
            return _xlsx(content)
        if "content.xml" in archive.namelist():
            return _ods(archive.read("content.xml"))
    raise InvalidInput("This archive is not a workbook. Unpack it, or save the table as CSV.")


def _text(value: Any, number_format: str = "") -> str:
    """A number keeps the unit that its format shows. Only a bare % multiplies it by 100."""
    if isinstance(value, datetime.date):
        return value.isoformat()[:10]
    if isinstance(value, bool) or not isinstance(value, int | float):
        return "" if value is None else str(value)
    parts = re.findall(f"({_LITERAL})|{_LAYOUT}|(.)", number_format)
    if ("", "%") in parts:
        return Exact(f"{100 * value:.15g}%")
    shown = "".join(literal.strip('"').removeprefix("\\") or code for literal, code in parts)
    unit = "bp" if re.search(r"(?i)\bbps?\b|\dbps?\b|basis p", shown) else "%" * ("%" in shown)
    return Exact(f"{value:.15g}{unit}")


def _xlsx(content: bytes) -> Sheets:
    import openpyxl

    file = io.BytesIO(content)
    for sheet in openpyxl.load_workbook(file, True, data_only=True, keep_links=False).worksheets:
        sheet.reset_dimensions()  # some programs record them wrongly
        yield sheet.title, ([_text(c.value, c.number_format) for c in row] for row in sheet.rows)


def _xls(content: bytes) -> Sheets:
    import xlrd

    options = {"formatting_info": True, "on_demand": True, "ragged_rows": True}
    book = xlrd.open_workbook(file_contents=content, logfile=io.StringIO(), **options)

    def text(cell: Any) -> str:
        if cell.ctype == xlrd.XL_CELL_DATE:
            return _text(xlrd.xldate_as_datetime(cell.value, book.datemode))
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return xlrd.error_text_from_code[cell.value]
        number_format = book.format_map.get(book.xf_list[cell.xf_index].format_key)
        return _text(cell.value, (number_format and number_format.format_str) or "")

    for name in book.sheet_names():
        yield name, (map(text, row) for row in book.sheet_by_name(name).get_rows())


def _ods(xml: bytes) -> Sheets:
    """odfpy is not used, because it returns the rows before a fault as if they were all."""

    def attribute(node: ElementTree.Element, name: str, usual: str = "") -> str:
        return next((value for key, value in node.items() if key.endswith(f"}}{name}")), usual)

    def text(cell: ElementTree.Element) -> str:
        shown = " ".join("".join(part.itertext()) for part in cell.iterfind("{*}p"))
        if not (value := attribute(cell, "value")):
            return attribute(cell, "date-value")[:10] or shown
        is_percent = attribute(cell, "value-type") == "percentage"
        return _text(float(value), "%" if is_percent else f'"{shown}"')

    def rows(sheet: ElementTree.Element) -> Iterator[list[str]]:
        for row in sheet.iterfind(".//{*}table-row"):
            runs = [(text(c), int(attribute(c, "number-columns-repeated", "1"))) for c in row]
            while runs and not runs[-1][0]:  # a sheet is padded to its full width and height
                runs.pop()
            texts = (cell for cell, count in runs for _ in range(count))
            line = list(itertools.islice(texts, MOST_COLUMNS + 1))
            count = int(attribute(row, "number-rows-repeated", "1"))
            yield from itertools.repeat(line, count if line else min(count, 100))

    spaced = re.sub(rb"<text:(s|tab|line-break)\b[^<>]*/>", b" ", xml)
    for sheet in ElementTree.fromstring(spaced).iterfind(".//{*}spreadsheet/{*}table"):
        yield attribute(sheet, "name"), rows(sheet)


def _stata(content: bytes) -> Sheets:
    """Each variable has its label and its name as two header rows."""
    import pandas

    def text(value: Any) -> str:
        if pandas.isna(value):
            return ""
        # By way of its shortest spelling, a single-precision 2.69 stays 2.69.
        return _text(value if isinstance(value, str | datetime.date) else float(str(value)))

    with pandas.read_stata(io.BytesIO(content), convert_categoricals=False, iterator=True) as file:
        data, labels = file.read(MOST_ROWS + 1), file.variable_labels()
        has_codes = bool(file.value_labels())
    if has_codes:  # such as countries, stored as numbers with a name for each
        with (
            contextlib.suppress(ValueError),  # two codes have one name
            pandas.read_stata(io.BytesIO(content), order_categoricals=False, iterator=True) as file,
        ):
            for name, words in file.read(MOST_ROWS + 1).select_dtypes("category").items():
                if all(isinstance(word, str) for word in words.cat.categories):
                    data[name] = words
    columns = (map(text, data[name].array) for name in data)
    header = [[labels[name] for name in data], list(data)]
    yield "", itertools.chain(header, zip(*columns, strict=True))
