"""The names of an episode's periods."""

from dataclasses import dataclass
from typing import Any

from engine.base.settings import Text

MAX_PERIODS = 200

_LONGEST_NAME = 20


@dataclass(frozen=True, kw_only=True)
class Names(Text):
    """Names with commas between them. They end up in spreadsheets, so none may be a formula."""

    longest: int = MAX_PERIODS * (_LONGEST_NAME + 2)

    @property
    def allowed(self) -> str:
        """The lists of names that are accepted, in words that follow "must be"."""
        return (
            f"up to {MAX_PERIODS} different names with commas between them, each of at most "
            f"{_LONGEST_NAME} characters and not starting with =, +, - or @"
        )

    def convert(self, value: Any) -> str:
        """The names without the spaces around them, joined by commas."""
        names = [name.strip() for name in super().convert(value).split(",")]
        if not len(set(names)) == len(names) <= MAX_PERIODS:
            raise ValueError
        if any(not 0 < len(name) <= _LONGEST_NAME or name[0] in "=+-@" for name in names):
            raise ValueError
        return ",".join(names)


def window_name(years: range) -> str:
    """The name of a span of years, such as 2008, 2001-03 or 1998-2002."""
    first, last = str(years[0]), str(years[-1])
    if first == last:
        return first
    return f"{first}-{last[2:] if first[:2] == last[:2] else last}"
