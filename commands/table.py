"""Any experiment's result as one CSV table."""

import csv
from collections.abc import Sequence
from typing import Any, TextIO

from engine.base.tables import table_rows


def write_csv(result: Any, warnings: Sequence[str], stream: TextIO) -> None:
    rows = table_rows(result, warnings)
    names = dict.fromkeys(name for row in rows for name in row)
    writer = csv.DictWriter(stream, list(names), lineterminator="\n")
    writer.writeheader()
    for row in rows:
        writer.writerow({name: _cell(value) for name, value in row.items()})


def _cell(value: Any) -> Any:
    return str(value).lower() if isinstance(value, bool) else value
