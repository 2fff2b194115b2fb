"""What the user may say about a file. Whatever is left out is worked out, or asked for."""

from dataclasses import dataclass
from typing import Any

from engine.base.settings import Settings, Text, choice, declare

UNITS = {"percent": "Percent", "bp": "Basis points", "fraction": "Fractions"}
ORDERS = {"dmy": "Day first", "mdy": "Month first", "ymd": "Year first"}
MARKS = {"point": "Point", "comma": "Comma"}


def _text(label: str, meaning: str, longest: int = 500) -> Any:
    return declare(None, Text(label=label, meaning=meaning, longest=longest))


@dataclass(frozen=True, kw_only=True)
class FileOptions(Settings):
    column: str | None = _text(
        "Column", "The column that holds the spread, a country of a panel, or A-B for a difference."
    )
    windows: str | None = _text(
        "Windows",
        "Years to average, as in 2001-2003,2004-2007,2008-2009. Without any, each year of the "
        "file is a period.",
        longest=10_000,
    )
    unit: str | None = choice(None, "Unit", "Whether 3% is 3, 300 or 0.03.", UNITS)
    date_order: str | None = choice(None, "Date order", "How to read 01/02/03.", ORDERS)
    decimal: str | None = choice(None, "Decimal mark", "Whether a half is 0.5 or 0,5.", MARKS)
    encoding: str | None = _text("Encoding", "That of a text file, such as cp1250 or shift_jis.")
    sheet: str | None = _text("Sheet", "The sheet of a workbook to read.")
    date_column: str | None = _text("Date column", "The column that holds the dates.")
    yearly: bool = False
    """Each year within the windows is a period of its own."""
