import io
from datetime import date

import openpyxl

from engine.readers.findings import Findings
from engine.readers.series.options import FileOptions
from engine.readers.series.reader import read_periods

# Month m of 2001, 2002 and 2003 has the year's base plus m / 100, so a year's mean adds 0.065.
BASES = {2001: 3, 2002: 1.5, 2003: 4.25}
MONTHLY = [(date(y, m, 1), round(b + m / 100, 2)) for y, b in BASES.items() for m in range(1, 13)]
MEANS = [3.065, 1.565, 4.315]


def text(day=str, value=str, separator=",", header=("date", "x"), rows=MONTHLY):
    lines = [header, *((day(d), value(v)) for d, v in rows)]
    return "".join(separator.join(line) + "\n" for line in lines if line)


def workbook(number_format="General", **sheets):
    book, stream = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
        for cell in sheet["B"]:
            cell.number_format = number_format
    book.save(stream)
    return stream.getvalue()


def read(content, **options):
    """The periods, and the facts."""
    findings = Findings()
    content = content.encode() if isinstance(content, str) else content
    return read_periods(content, FileOptions(**options), findings), findings.facts


def means(content, **options):
    return [period.mean for period in read(content, **options)[0]]
