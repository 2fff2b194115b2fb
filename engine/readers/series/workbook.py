"""From an xlsx workbook to rows. Formulas give their saved values, and are never run."""

import datetime
import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from typing import Any

from engine.base.errors import InvalidInput, quoted
from engine.readers.series.findings import Findings, find_name, named
from engine.readers.series.options import LARGEST_FILE, SLIM_DOWN, TOO_LARGE, Unsettled
from engine.readers.series.rows import Exact, Row, tidy
from engine.readers.series.table import SAMPLE, observations_in

_MOST_CELLS = 3_000_000  # counting the empty ones, which take no room in the file


def is_archive(content: bytes) -> bool:
    return content.startswith((b"PK\x03\x04", b"PK\x05\x06"))


def sheet_rows(content: bytes, wanted: str | None, findings: Findings) -> list[Row]:
    sheets = load_sheets(content)
    names = findings.choices["sheet"] = list(sheets)
    if wanted:
        name, why = names[find_name(wanted, names, "sheet")], ""
    else:
        dated = [name for name, rows in sheets.items() if observations_in(rows[:SAMPLE]) > 1]
        if len(dated) > 1:
            raise Unsettled(f"Several sheets hold a dated series: {named(dated)}.", "sheet")
        name = (dated or names)[0]
        why = ", the only one with a dated series" if dated and len(names) > 1 else ""
    findings.add("File", f"A workbook, sheet {quoted(name)}{why}.")
    return sheets[name]


def load_sheets(content: bytes) -> dict[str, list[Row]]:
    import openpyxl

    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            # zipfile never unpacks more than the size that an entry declares.
            if sum(entry.file_size for entry in archive.infolist()) > LARGEST_FILE:
                raise InvalidInput(f"Unpacked, the file {TOO_LARGE}. {SLIM_DOWN}")
            if "xl/workbook.xml" not in archive.namelist():
                raise InvalidInput(
                    "This archive is not an xlsx workbook. Unpack it, or save the table as CSV "
                    "or xlsx."
                )
        # Of styles and extensions that it drops. `catch_warnings` is not safe among threads.
        warnings.filterwarnings("ignore", module=r"openpyxl(\.|$)")
        book = openpyxl.load_workbook(
            io.BytesIO(content), read_only=True, data_only=True, keep_links=False
        )
        budget = iter(range(_MOST_CELLS))
        sheets = {
            " ".join(sheet.title.split()): list(tidy(_lines(sheet, budget)))
            for sheet in book.worksheets
        }
    except InvalidInput:
        raise
    except Exception:  # a damaged file can fail anywhere in zipfile, the XML parser or openpyxl
        sheets = {}
    if not sheets:
        raise InvalidInput("This workbook is damaged. Save it again, as xlsx or CSV.")
    return sheets


def _lines(sheet: Any, budget: Iterator[int]) -> Iterator[tuple[int, list[str]]]:
    sheet.reset_dimensions()  # some programs record them wrongly
    for line, cells in enumerate(sheet.iter_rows(), 1):
        for _ in range(1 + len(cells)):
            if next(budget, None) is None:
                raise InvalidInput(f"The workbook spans over {_MOST_CELLS:,} cells. {SLIM_DOWN}")
        if any(texts := [_text(cell) for cell in cells]):
            yield line, texts


def _text(cell: Any) -> str:
    value = cell.value
    if isinstance(value, datetime.date):
        return value.isoformat()[:10]
    if isinstance(value, int | float) and not isinstance(value, bool):
        # A % in the format multiplies by 100, unless it is quoted or escaped.
        if "%" in re.sub(r'"[^"]*"|\\.', "", cell.number_format):
            return Exact(f"{100 * value:.15g}%")
        return Exact(value)
    return "" if value is None else str(value)
