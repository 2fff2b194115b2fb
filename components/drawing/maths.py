r"""Typeset the LaTeX in a text as MathML, which browsers draw with no library and no font of ours.

A block marks its maths as \(inline\) or \[displayed\]. An author may also use dollar signs, which
`marked` turns into those.
"""

import functools
import re
from collections.abc import Iterator
from html import escape
from html.parser import HTMLParser
from typing import NamedTuple

from math_core import LatexError, LatexToMathML

from engine.base.errors import InvalidInput, quoted

LONGEST_FORMULA = 600

MARKED = re.compile(r"\\\((?P<inline>.*?)\\\)|\\\[(?P<displayed>.*?)\\\]", re.S)

# As in Pandoc, a price such as $5 opens no formula unless a dollar sign closes it tightly.
_TYPED = re.compile(
    rf"""{MARKED.pattern}
    | \$\$ (?P<doubled>.*?) \$\$
    | \$ (?P<single> (?!\d) (?:\\.|[^\\$])+ | \d (?:\\.|[^\\$])* (?<![ ]) ) \$ (?!\d)
    | (?P<dollar> \\\$ | \$(?=\d) )
    | (?P<stray> [$\\] )""",
    re.S | re.X,
)

BACKSLASHES = "In JSON, write each backslash twice, as in \\\\theta."

# fmt: off
_TAGS = {
    "math", "menclose", "mfrac", "mi", "mmultiscripts", "mn", "mo", "mover", "mpadded", "mphantom",
    "mprescripts", "mroot", "mrow", "mspace", "msqrt", "mstyle", "msub", "msubsup", "msup",
    "mtable", "mtd", "mtext", "mtr", "munder", "munderover",
}
_ATTRIBUTES = {
    "accent", "accentunder", "display", "displaystyle", "form", "largeop", "linethickness",
    "lspace", "mathvariant", "maxsize", "minsize", "movablelimits", "notation", "rspace",
    "scriptlevel", "stretchy", "symmetric", "width",
}
# fmt: on
_LAYOUT = re.compile(
    r"(text-align|justify-items): ?[a-z]+|padding-(left|right): ?[01](em)?"
    r"|border-(top|right|bottom|left): 0\.05em solid currentcolor"
)
"""How the converter lines up the cells of a matrix or of aligned equations."""


class Formula(NamedTuple):
    latex: str
    displayed: bool


class _Rewriter(HTMLParser):
    """Writes the converter's markup again, with only what lays out a formula."""

    def __init__(self) -> None:
        super().__init__()
        self.parts: list[str] = []

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag not in _TAGS:
            raise InvalidInput("It may hold only maths, with no link or reference.")
        given = {name: value or "" for name, value in attrs}
        kept = {name: value for name, value in given.items() if name in _ATTRIBUTES}
        if layout := [*filter(_LAYOUT.fullmatch, given.get("style", "").split(";"))]:
            kept["style"] = ";".join(layout)
        pairs = "".join(f' {name}="{escape(value)}"' for name, value in kept.items())
        self.parts.append(f"<{tag}{pairs}>")

    def handle_endtag(self, tag: str) -> None:
        self.parts.append(f"</{tag}>")

    def handle_data(self, data: str) -> None:
        self.parts.append(escape(data))


def _converted(latex: str, displayed: bool) -> str:
    if len(latex) > LONGEST_FORMULA:
        raise InvalidInput(f"A formula may have at most {LONGEST_FORMULA} characters.")
    if re.search(r"[\x00-\x09\x0b-\x1f]|\n(u|eq?|abla|ot|otin)\b", latex):  # JSON's \t, \f, \n...
        raise InvalidInput(BACKSLASHES)
    converter = LatexToMathML(fancy_error=False, allow_unreliable_rendering=True, max_expansions=30)
    uncommented = re.sub(r"(?<!\\)%", r"\\%", latex)  # TeX would drop the rest of the line
    try:
        markup = converter.convert_with_local_state(uncommented, displaystyle=displayed)
    except LatexError as error:
        fault = "".join(filter(str.isprintable, str(error).partition(": ")[2][:120]))
        raise InvalidInput(fault) from None
    rewriter = _Rewriter()
    rewriter.feed(markup)
    rewriter.close()
    return "".join(rewriter.parts)


@functools.lru_cache(256)
def mathml(formula: Formula) -> str:
    """Markup that is safe to put on a page, whoever wrote the formula."""
    try:
        return _converted(*formula)
    except InvalidInput as problem:
        message = f"The formula {quoted(formula.latex)} cannot be typeset. {problem}"
        raise InvalidInput(message) from None


def pieces(text: str) -> Iterator[str | Formula]:
    """The words and the formulas of a text whose maths is marked."""
    done = 0
    for found in MARKED.finditer(text):
        yield text[done : found.start()]
        yield Formula(found[0][2:-2], displayed=found.lastgroup == "displayed")
        done = found.end()
    yield text[done:]


def marked(typed: str) -> str:
    """An author's text with its maths marked. It is refused if any of that cannot be typeset."""

    def mark(found: re.Match[str]) -> str:
        match found.lastgroup:
            case "stray":
                raise InvalidInput(
                    f"The maths at {quoted(typed[found.start() :], 20)} needs a dollar sign at "
                    "each end. For a dollar sign itself, write \\\\$."
                )
            case "dollar":
                return "$"
            case "single":
                return rf"\({found['single']}\)"
            case "doubled":
                return rf"\[{found['doubled']}\]"
        return found[0]

    text = _TYPED.sub(mark, typed)
    for piece in pieces(text):
        if isinstance(piece, Formula):
            mathml(piece)
    return text


def unmarked(text: str) -> str:
    """`text`, with an invisible joiner wherever it would otherwise be taken to open a formula."""
    return re.sub(r"\\(?=[(\[])", "\\\\\u2060", text)
