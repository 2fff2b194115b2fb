"""Which fonts a slide needs, so that no letter of a user's name for a scenario becomes a box."""

import functools
from typing import Any

from engine.base.errors import InvalidInput, quoted

USUAL = "DejaVu Sans"  # it comes with Matplotlib, and has Latin, Greek and Cyrillic letters


@functools.cache
def _letters(family: str, weight: str) -> frozenset[int]:
    """Those of the face that Matplotlib would draw with."""
    from matplotlib.font_manager import FontProperties, findfont, get_font

    return frozenset(
        get_font(findfont(FontProperties(family=[family], weight=weight))).get_charmap()
    )


def _installed() -> list[Any]:
    """Every face, but for the placeholder fonts, which have a box for each letter."""
    from matplotlib.font_manager import fontManager

    return [f for f in fontManager.ttflist if "lastresort" not in f.name.lower().replace(" ", "")]


def _has(face: Any, letter: int, weight: str) -> bool:
    from matplotlib.font_manager import get_font

    try:
        return bool(get_font(face.fname).get_char_index(letter)) and letter in _letters(
            face.name, weight
        )
    except (OSError, RuntimeError, ValueError):  # a damaged font, or one that cannot be scaled
        return False


def families_for(text: str, weight: str = "normal") -> list[str]:
    """The usual font, and then any others on this machine that `text` needs.

    Raises InvalidInput if none has one of its letters.
    """
    families = [USUAL]
    for letter in map(ord, "".join(text.split())):
        if any(letter in _letters(family, weight) for family in families):
            continue
        found = sorted(face.name for face in _installed() if _has(face, letter, weight))
        if not found:
            raise InvalidInput(
                f"The machine that draws this slide has no font with {quoted(chr(letter))}. "
                "Download it as SVG, which uses your own fonts, or rename the scenario."
            )
        families.append(found[0])
    return families
