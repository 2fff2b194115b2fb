"""The key to a problem set, as CSV: a row for each student, with their variant and its answers."""

import codecs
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


def as_csv(students: Sequence[Student], variants: Sequence[Variant]) -> bytes:
    """It starts with the mark by which Excel knows UTF-8."""
    rows = [_headings(), *(_row(student, variants) for student in students)]
    return codecs.BOM_UTF8 + csv_text(rows).encode()


def is_a_key(content: bytes) -> bool:
    """One to which a column of marks has been added is not, so that it is never replaced."""
    return content.startswith(as_csv([], []))
