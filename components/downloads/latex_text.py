"""Text as LaTeX that needs no package beyond `fontenc` with T1, and how wide it will print."""

import functools
import re
import unicodedata
from collections.abc import Iterator
from typing import NamedTuple

from engine.base.errors import InvalidInput, quoted
from engine.model.parameters import Parameters

_GREEK = "αβγδεζηθικλμνξπρςστυφχψωΓΔΘΛΞΠΣΥΦΨΩ"
_LATIN = {*map(chr, range(0x20, 0x7F)), *map(chr, range(0xA1, 0x17F))} - {*"\xad¸ĦħĸĿŀŉŦŧ"}
_MARKS = "–—‘’“”„…•‰€ȘșȚț←↑→↓∂∞∫≤≥≠≈"
_OURS = {"−": "$-$", "√": r"$\surd$", "′": "$'$", "‐": "-", "‑": "-", "¬": r"$\neg$"}
_OURS |= {"Ș": r"\textcommabelow{S}", "ș": r"\textcommabelow{s}"}
_OURS |= {"Ț": r"\textcommabelow{T}", "ț": r"\textcommabelow{t}"}
_ACCENTS = {"\u0302": "hat", "\u0303": "tilde"}
_SCRIPTS = {"<sub>": "textsubscript", "<super>": "textsuperscript"}

PRINTABLE = frozenset({*_LATIN, *_GREEK, *_MARKS, *_OURS})

# No letter is wider than this in the standard fonts, in ems. Any other counts as one em.
_WIDTHS = {
    0.28: "il.,:;'![]|‘’",
    0.34: " -j",
    0.40: "frst()Iïľ",
    0.50: 'acegz0123456789/?*"$–“”',
    0.56: "bdhknopquvxyJS",
    0.79: "wABCDEFGHKLNOPQRTUVXYZ+−=<>&@_" + _GREEK,
    0.92: "mM%ďΔ",
    1.03: "W",
    1.50: "…‰ĲÆŒ©®",
}
_WIDTH = {letter: width for width, letters in _WIDTHS.items() for letter in letters}

SPACE = _WIDTH[" "]
LONGEST_WORD = 8.0
"""In ems. A longer word may be broken across lines."""


class Word(NamedTuple):
    latex: str
    width: float
    """In ems, or a little more."""


@functools.cache
def _letter(letter: str) -> str | None:
    """None where the standard fonts do not have it."""
    from pylatexenc.latexencode import unicode_to_latex

    if letter in PRINTABLE:
        return _OURS.get(letter) or str(unicode_to_latex(letter))
    kind = unicodedata.decomposition(letter).partition(" ")[0]
    if kind in _SCRIPTS and (plain := _letter(unicodedata.normalize("NFKC", letter)[0])):
        return rf"\{_SCRIPTS[kind]}{{{plain}}}"
    return None


@functools.cache
def _pieces() -> re.Pattern[str]:
    """A parameter's symbol, whose second letter is a subscript; or a letter, with any accent."""
    symbols = {one.symbol for one in Parameters.declared().values() if one.symbol[1:]}
    return re.compile(rf"\b({'|'.join(sorted(symbols))})\b|(.)([{''.join(_ACCENTS)}]?)")


def _letters(word: str) -> Iterator[Word]:
    for symbol, letter, accent in _pieces().findall(word):
        if symbol:
            yield Word(rf"${_letter(symbol[0])}_{{{_letter(symbol[1])}}}$", 1.5)
        elif (latex := _letter(letter)) is None:
            raise InvalidInput(
                f"LaTeX's standard fonts have no {quoted(letter)}, which is in {quoted(word)}. Use "
                "Latin letters in the names of scenarios, or download the table as CSV."
            )
        else:
            plain = unicodedata.normalize("NFD", letter)[0]
            accented = rf"$\{_ACCENTS[accent]}{{\mbox{{{latex}}}}}$" if accent else latex
            yield Word(accented, _WIDTH.get(letter) or _WIDTH.get(plain, 1.0))


@functools.lru_cache(maxsize=4096)
def words(text: str) -> list[list[Word]]:
    """Each word of `text`, as its parts. Only a very long word has more than one.

    Raises InvalidInput if the text has a letter that would not print.
    """
    found = []
    for word in unicodedata.normalize("NFC", text).split():
        parts = [Word("", 0)]
        for letter in _letters(word):
            if parts[-1].width + letter.width > LONGEST_WORD:
                parts.append(Word("", 0))
            joint = "{}" * (
                parts[-1].latex[-1:] + letter.latex in ("--", "''", "``", ",,", "!`", "?`")
            )
            parts[-1] = Word(parts[-1].latex + joint + letter.latex, parts[-1].width + letter.width)
        found.append(parts)
    return found


def escaped(text: str) -> str:
    """The text as LaTeX that prints it, and that may break a very long word."""
    return " ".join(r"\allowbreak{}".join(part.latex for part in word) for word in words(text))


def line_count(text: str, width: float) -> int:
    """How many lines `text` fills in a column of `width` ems."""
    count, used = 1, 0.0
    for part in (part for word in words(text) for part in word):
        if used and used + part.width > width:
            count, used = count + 1, 0.0
        used += part.width + SPACE
    return count
