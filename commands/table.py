"""Any experiment's result as one CSV table."""

from collections.abc import Sequence
from typing import Any, TextIO

from components.downloads.cells import csv_text
from engine.base.tables import table_rows


def write_csv(result: Any, warnings: Sequence[str], stream: TextIO) -> None:
    rows = table_rows(result, warnings)
    names = dict.fromkeys(name for row in rows for name in row)
    body = ([_cell(row.get(name)) for name in names] for row in rows)
    stream.write(csv_text([names, *body], line_end="\n"))


def _cell(value: Any) -> Any:
    return str(value).lower() if isinstance(value, bool) else value
