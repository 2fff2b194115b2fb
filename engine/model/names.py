"""The names by which a parameter may be asked for: its label, its symbol, or its name in a link."""

import difflib
import re

from engine.base.errors import InvalidInput, quoted
from engine.model.parameters import PLAIN_NAMES, Parameters

_DECLARED = Parameters.declared()
_GAP = r"[\s,_]*"


def _spellings(name: str) -> list[str]:
    """Five parameters have the symbol θ. It stands for the one that the other four follow."""
    setting = _DECLARED[name]
    labels = [setting.label, PLAIN_NAMES.get(name, setting.label)]
    alone = [setting.symbol] if setting.symbol and not name.startswith("theta_") else []
    return [*labels, *(f"{label} {setting.symbol}".strip() for label in labels), *alone, name]


def _pattern(spelling: str) -> re.Pattern[str]:
    """Case, spaces and commas do not matter, and a symbol's subscript may be set apart."""
    words = re.findall(r"[ηρσ]|[^\s,_]+", spelling)
    return re.compile(_GAP.join(map(re.escape, words)).replace("'", "['’]?") + r"(?!\w)", re.I)


_NAMES = {spelling: name for name in _DECLARED for spelling in _spellings(name)}
_PATTERNS = [(_pattern(spelling), name) for spelling, name in _NAMES.items()]


def leading_name(text: str) -> tuple[str, str]:
    """The parameter that `text` starts with, by the longest of its spellings, and what follows."""
    found = [(m.end(), name) for pattern, name in _PATTERNS if (m := pattern.match(text))]
    if found:
        end, name = max(found)
        return name, text[end:]
    written = re.split("[,;=:]", text)[0].strip() or text
    known = {spelling.casefold(): spelling for spelling in _NAMES}
    close = difflib.get_close_matches(written[:40].casefold(), known, n=1)
    hint = (
        f"Did you mean {known[close[0]]}?"
        if close
        else "Use the name or the symbol on its slider, such as Overreaction or θ."
    )
    raise InvalidInput(f"There is no parameter called {quoted(written)}. {hint}")
