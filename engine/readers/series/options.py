"""What the user may say about a file. Whatever is left out is worked out, or asked for."""

from dataclasses import dataclass

from engine.base.errors import InvalidInput
from engine.base.settings import Choice, Settings, Text, declare

LARGEST_FILE = 10_000_000
TOO_LARGE = f"is larger than the limit of {LARGEST_FILE // 10**6} MB"
SLIM_DOWN = "Keep only the dates and the spread, and save it as CSV."

UNITS = {"percent": "Percent", "bp": "Basis points", "fraction": "Fractions"}
ORDERS = {"dmy": "Day first", "mdy": "Month first", "ymd": "Year first"}
MARKS = {"point": "Point", "comma": "Comma"}


def _name(label: str, meaning: str) -> Text:
    return Text(label=label, meaning=meaning, longest=500)


@dataclass(frozen=True, kw_only=True)
class FileOptions(Settings):
    column: str | None = declare(
        None,
        _name(
            "Column",
            "The column that holds the spread, a country of a panel, or A-B for a difference.",
        ),
    )
    windows: str | None = declare(
        None,
        Text(
            label="Windows",
            meaning="Years to average, as in 2001-2003,2004-2007,2008-2009. Without any, "
            "each year of the file is a period.",
            longest=10_000,
        ),
    )
    unit: str | None = declare(
        None, Choice(label="Unit", meaning="Whether 3% is 3, 300 or 0.03.", options=UNITS)
    )
    date_order: str | None = declare(
        None, Choice(label="Date order", meaning="How to read 01/02/03.", options=ORDERS)
    )
    decimal: str | None = declare(
        None, Choice(label="Decimal mark", meaning="Whether a half is 0.5 or 0,5.", options=MARKS)
    )
    encoding: str | None = declare(
        None, _name("Encoding", "That of a text file, such as cp1250 or shift_jis.")
    )
    sheet: str | None = declare(None, _name("Sheet", "The sheet of a workbook to read."))
    date_column: str | None = declare(
        None, _name("Date column", "The column that holds the dates.")
    )
    yearly: bool = False
    """Each year within the windows is a period of its own."""


class Unsettled(InvalidInput):
    """A problem that one of the `FileOptions` can settle. The caller says how to give it."""

    def __init__(self, message: str, option: str) -> None:
        super().__init__(message, option)
        self.option = option
