"""The key to a problem set, as CSV: a row for each student, with their variant and its answers."""

import codecs
import hashlib
from collections.abc import Iterator, Sequence
from string import ascii_lowercase

from components.downloads.cells import Literal, csv_text
from components.teaching.problem_sets import PROBLEMS, Variant, variant_of
from engine.readers.roster import Student

_LONGEST_LITERAL = 250  # characters between the quotation marks of a spreadsheet's formula


def _headings() -> Iterator[str]:
    yield from ("Student id", "Name", "Variant", "Link", "Warnings")
    for index, problem in enumerate(PROBLEMS, 1):
        yield f"Economy in problem {index}"
        for letter, question in zip(ascii_lowercase, problem.questions, strict=False):
            yield from (f"{index}{letter}. {question.heading}", f"Tolerance for {index}{letter}")
    yield "Checksum"


def _as_text(text: str) -> str:
    """Whatever a spreadsheet could take for a number, a date or a formula is written ="so"."""
    is_safe = text[:1].isalpha() and not any(c.isdigit() or c in ";=" for c in text)
    if not text or (is_safe and text.upper() not in ("TRUE", "FALSE")):
        return text
    return Literal(text[:_LONGEST_LITERAL])


def _row(student: Student, variants: Sequence[Variant]) -> Iterator[object]:
    number = variant_of(student.id)
    variant = variants[number - 1]
    yield from (_as_text(student.id), _as_text(student.name), number)
    yield variant.link
    yield " ".join(
        f"Problem {index}: {' '.join(posed.warnings)}"
        for index, posed in enumerate(variant.problems, 1)
        if posed.warnings
    )
    for posed in variant.problems:
        yield posed.economy
        for answer in posed.answers:
            yield from (answer.value, answer.tolerance)
    yield ""


def _signed(start: bytes) -> bytes:
    return start + f"sha256-{hashlib.sha256(start).hexdigest()}\r\n".encode()


def as_csv(students: Sequence[Student], variants: Sequence[Variant]) -> bytes:
    """It starts with the mark by which Excel knows UTF-8, and its last cell is its checksum."""
    rows = [_headings(), *(_row(student, variants) for student in students)]
    return _signed(codecs.BOM_UTF8 + csv_text(rows).removesuffix("\r\n").encode())


def is_as_written(content: bytes) -> bool:
    """Whether this is a key that `as_csv` wrote, with not one byte changed since."""
    return content == _signed(content.rpartition(b"sha256-")[0])
