"""From a workbook or a Stata file to rows. Formulas give their saved values, and are never run."""

import contextlib
import datetime
import io
import itertools
import re
import warnings
import zipfile
from collections.abc import Callable, Iterable, Iterator
from typing import Any
from xml.parsers import expat

from engine.base.errors import InvalidInput, quoted
from engine.readers.series.findings import Findings
from engine.readers.series.names import find_name, named
from engine.readers.series.options import LARGEST_FILE, SLIM_DOWN, TOO_LARGE, Unsettled
from engine.readers.series.rows import (
    MOST_CELLS,
    MOST_COLUMNS,
    MOST_ROWS,
    TOO_MANY_CELLS,
    Exact,
    Row,
    tidy,
)
from engine.readers.series.table import SAMPLE, observations_in

Sheets = Iterator[tuple[str, Iterable[list[str]]]]

_ZIP, _XLS = rb"PK\x03\x04|PK\x05\x06", rb"\xd0\xcf\x11\xe0"
_STATA = rb"<stata_dta>|[f-s][\x01\x02]\x01"

# In a number format: text in quotes or after \\; and padding, fill, colours and conditions.
_LITERAL, _LAYOUT = r'"[^"]*"|\\.', r"[_*].|\[[^]]*]"


def is_book(content: bytes) -> bool:
    return bool(re.match(b"|".join([_ZIP, _XLS, _STATA]), content))


def sheet_rows(content: bytes, wanted: str | None, findings: Findings) -> list[Row]:
    sheets = load_sheets(content)
    names = findings.choices["sheet"] = list(sheets)
    if wanted:
        name, why = names[find_name(wanted, [[name] for name in names], "sheet")], ""
    else:
        dated = [name for name, rows in sheets.items() if observations_in(rows[:SAMPLE]) > 1]
        if len(dated) > 1:
            raise Unsettled(f"Several sheets hold a dated series: {named(dated)}.", "sheet")
        name = (dated or names)[0]
        why = ", the only one with a dated series" if dated and len(names) > 1 else ""
    stata = re.match(_STATA, content)
    findings.add("File", "A Stata file." if stata else f"A workbook, sheet {quoted(name)}{why}.")
    return sheets[name]


def load_sheets(content: bytes) -> dict[str, list[Row]]:
    cells = 0

    def counted(rows: Iterable[list[str]]) -> Iterator[tuple[int, list[str]]]:
        nonlocal cells
        for line, row in enumerate(rows, 1):
            if (cells := cells + max(len(row), 1)) > MOST_CELLS:
                raise InvalidInput(TOO_MANY_CELLS)
            if any(row):
                yield line, row

    # Of styles and extensions that they drop. `catch_warnings` is not safe among threads.
    warnings.filterwarnings("ignore", module=r"(openpyxl|odf|xlrd)(\.|$)")
    warnings.filterwarnings("ignore", message=r"\s*One or more series with value labels")
    try:
        found = _reader(content)(content)
        sheets = {" ".join(name.split()): list(tidy(counted(rows))) for name, rows in found}
    except InvalidInput:
        raise
    except Exception:  # a damaged file can fail anywhere in a library, or in its parser
        sheets = {}
    if not sheets:
        raise InvalidInput(
            "This file is damaged, or has a password. Save it again, as xlsx or CSV."
        )
    return sheets


def _reader(content: bytes) -> Callable[[bytes], Sheets]:
    if not re.match(_ZIP, content):
        return _xls if re.match(_XLS, content) else _stata
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        # zipfile never unpacks more than the size that an entry declares.
        if sum(entry.file_size for entry in archive.infolist()) > LARGEST_FILE:
            raise InvalidInput(f"Unpacked, the file {TOO_LARGE}. {SLIM_DOWN}")
        for part, reader in (("xl/workbook.xml", _xlsx), ("content.xml", _ods)):
            if part in archive.namelist():
                return reader
    raise InvalidInput(
        "This archive is not a workbook. Unpack it, or save the table as CSV or xlsx."
    )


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
        yield name, ([*map(text, row)] for row in book.sheet_by_name(name).get_rows())


def _check_xml(content: bytes) -> None:
    """Given malformed XML, odfpy would print it, and return the rows before the fault."""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        for part in archive.namelist():
            if re.search(r"(^|/)(content|styles|meta|settings|manifest)\.xml$", part):
                try:
                    expat.ParserCreate(namespace_separator=" ").Parse(archive.read(part), True)
                except expat.ExpatError as fault:
                    raise InvalidInput(
                        f"This workbook is damaged: its part {quoted(part)} is malformed XML, at "
                        f"character {fault.offset + 1:,} of line {fault.lineno:,}. An unescaped & "
                        "or < can cause that. Export the table again, as xlsx or CSV."
                    ) from None


def _ods(content: bytes) -> Sheets:
    from odf import opendocument, table, teletype

    _check_xml(content)

    def text(cell: Any) -> str:
        shown = " ".join(teletype.extractText(p) for p in cell.childNodes if p.tagName == "text:p")
        given = {name: value for (_, name), value in cell.attributes.items()}
        if "value" not in given:
            return given.get("date-value", "")[:10] or shown
        is_percent = given.get("value-type") == "percentage"
        return _text(float(given["value"]), "%" if is_percent else f'"{shown}"')

    def repeats(node: Any, what: str, most: int) -> int:
        given = {name: value for (_, name), value in node.attributes.items()}
        return min(int(given.get(f"number-{what}-repeated", 1)), most + 1)

    def rows(sheet: Any) -> Iterator[list[str]]:
        for row in sheet.getElementsByType(table.TableRow):
            cells = (cell for cell in row.childNodes if cell.tagName.endswith("table-cell"))
            runs = [(text(cell), repeats(cell, "columns", MOST_COLUMNS)) for cell in cells]
            while runs and not runs[-1][0]:  # a sheet is padded to its full width and height
                runs.pop()
            texts = (cell for cell, count in runs for _ in range(count))
            line = list(itertools.islice(texts, MOST_COLUMNS + 1))
            yield from itertools.repeat(line, repeats(row, "rows", MOST_ROWS if line else 100))

    for sheet in opendocument.load(io.BytesIO(content)).spreadsheet.getElementsByType(table.Table):
        yield sheet.getAttribute("name"), rows(sheet)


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
    yield "data", itertools.chain(header, map(list, zip(*columns, strict=True)))
