"""A class list, as a spreadsheet or a course site saves it. Ids are text, and never numbers."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from engine.base.errors import InvalidInput, quoted
from engine.readers.series.books import is_book, load_sheets
from engine.readers.series.findings import Findings
from engine.readers.series.rows import Exact, Row, tidy
from engine.readers.series.text import decode, split_cells

_ID_HEADINGS = (  # without spaces, accents or capitals; the first that has any ids is taken
    r"student(id|number|no|nr)|sisuserid|idnumber|sid|(matric(ulation)?|candidate)(number|no)"
    r"|matrikel(nummer|nr)|matricola|matricula|n(umero|o)?d?etudiant|学号|學號|学籍番号",
    r"(user|net)?id|identifier|identifiant",
    r"username|(sis)?login(id)?",
    r"email(address)?",
)
_NAME_HEADING = (
    r"(student|full|first|last|given|family|sur|vor|nach)?name|student|(pre)?nom|nombre|姓名|氏名"
)
_NOT_STUDENTS = ("Points Possible", "Student, Test")  # Canvas adds these to every class
_POSTING = {"", "Manual Posting", "Muted"}  # and sometimes a row of these
_ROUNDED = r"(?i)\d[.,]\d+e\+\d+"
_LONGEST_ID, _MOST_TITLES, _MOST_NAMED = 200, 30, 10


@dataclass(frozen=True)
class Student:
    id: str
    name: str


@dataclass(frozen=True)
class Roster:
    students: list[Student]
    notes: list[str]
    """How the file was read, and every line that was passed over."""


def _plain(heading: str) -> str:
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKD", heading))).casefold()


def _headed(row: Row, pattern: str) -> list[int]:
    return [at for at, cell in enumerate(row.cells) if re.fullmatch(pattern, _plain(cell))]


def _header(rows: Sequence[Row], pattern: str = "|".join(_ID_HEADINGS)) -> Row | None:
    """The widest of the top rows that has such a heading, since a title may have one too."""
    found = [row for row in rows[:_MOST_TITLES] if _headed(row, pattern)]
    return max(found, key=lambda row: len(row.cells), default=None)


def _rows(content: bytes, notes: list[str]) -> list[Row]:
    if is_book(content):
        sheets = {name: rows for name, rows in load_sheets(content).items() if rows}
        name = max(sheets, key=lambda n: (bool(_header(sheets[n])), len(sheets[n])), default="")
        if len(sheets) > 1:
            notes.append(f"Only the sheet {quoted(name)} was read.")
        return sheets.get(name, [])
    text = decode(content, None, findings := Findings())
    if "CP1252" in findings.facts["File"]:
        notes.append("It was read as Western European text. If names look wrong, save it as UTF-8.")

    def divided(separator: str) -> int:
        try:
            return sum(len(cells) > 1 for _, cells in split_cells(text, separator))
        except InvalidInput:
            return 0

    separator = max("\t;|,", key=divided)
    for line, cells in (lines := [*split_cells(text, separator)]):
        if any(cell.count("\n") and cell.count(separator) > 1 for cell in cells):
            raise InvalidInput(f"Line {line} runs into the next. Look for a stray quotation mark.")
    return [*tidy(lines)]


def _is_like_an_id(cell: str) -> bool:
    return " " not in cell and any(map(str.isdigit, cell))


def _mostly(flags: Sequence[bool]) -> bool:
    return 2 * sum(flags) > len(flags)


def _named_column(rows: list[Row], wanted: str) -> tuple[Row | None, int]:
    if wanted.isdecimal() and 0 < int(wanted) <= max(len(row.cells) for row in rows):
        return _header(rows) or _header(rows, _NAME_HEADING), int(wanted) - 1
    if _plain(wanted) and (header := _header(rows, _plain(wanted))):
        return header, _headed(header, _plain(wanted))[0]
    raise InvalidInput(f"There is no column {quoted(wanted)}. {_columns(rows)}")


def _columns(rows: list[Row]) -> str:
    widest = max(rows[:_MOST_TITLES], key=lambda row: len(row.cells))
    return f"Line {widest.line} has {', '.join(map(quoted, widest.cells[:_MOST_NAMED]))}."


def _evident_column(rows: list[Row]) -> tuple[Row | None, int]:
    if header := _header(rows):
        below = [row for row in rows if row.line > header.line]
        columns = [at for pattern in _ID_HEADINGS for at in _headed(header, pattern)]
        return header, next((at for at in columns if any(r.cell(at) for r in below)), columns[0])
    header = _header(rows, _NAME_HEADING)
    below = [row for row in rows if not header or row.line > header.line]
    filled = [
        at
        for at in range(max(len(row.cells) for row in rows))
        if 2 * sum(bool(row.cell(at)) for row in below) >= len(below)
    ]
    likely = [at for at in filled if _mostly([_is_like_an_id(row.cell(at)) for row in below])]
    if len(found := likely or filled) != 1:
        raise InvalidInput(
            f"It is not evident which column holds the ids. {_columns(rows)} Give its heading or "
            "its number with --id-column."
        )
    return header, found[0]


def _above_the_students(rows: list[Row], column: int) -> list[Row]:
    """Without known headings: the top rows that have a phrase or nothing in place of an id."""
    if _mostly([" " in row.cell(column) for row in rows]):
        return []
    is_wide = _mostly([len(row.cells) > 1 for row in rows])
    has_digits = _mostly([_is_like_an_id(row.cell(column)) for row in rows])

    def is_title(row: Row) -> bool:
        is_heading = is_wide and has_digits and not any(map(_is_like_an_id, row.cells))
        is_alone = len(row.cells) == 1 and not _is_like_an_id(row.cell(column))
        return is_heading or (is_alone and (is_wide or " " in row.text))

    return rows[: next((at for at, row in enumerate(rows) if not is_title(row)), 0)]


def _faults(rows: list[Row], column: int) -> list[str]:
    faults, lines = [], defaultdict[str, list[int]](list)
    are_words = _mostly([" " not in row.cell(column) for row in rows])
    for row in rows:
        if not (cell := row.cell(column)):
            faults.append(f"Line {row.line} ({quoted(row.text)}) has no id.")
        elif re.fullmatch(_ROUNDED, cell):
            faults.append(
                f"Line {row.line} has {quoted(cell)}, which a spreadsheet has rounded. Export the "
                "list again, with the ids as text."
            )
        elif len(cell) > _LONGEST_ID or (are_words and " " in cell and len(row.cells) == 1):
            faults.append(f"Line {row.line} has {quoted(cell)}, which does not look like an id.")
        else:
            lines[unicodedata.normalize("NFC", cell)].append(row.line)
    return faults + [
        f"The id {quoted(cell)} is on lines {' and '.join(map(str, found[:_MOST_NAMED]))}."
        for cell, found in lines.items()
        if len(found) > 1
    ]


def read_roster(content: bytes, id_column: str | None = None) -> Roster:
    """`id_column` is a heading, or a number from 1. A missing or repeated id is refused."""
    notes: list[str] = []
    if not (rows := _rows(content, notes)):
        raise InvalidInput("It lists no students.")
    header, column = _named_column(rows, id_column) if id_column else _evident_column(rows)
    heading = f" ({quoted(header.cell(column))})" if header else ""
    notes.append(taken := f"The ids are taken from column {column + 1}{heading}.")
    above = (
        [r for r in rows if r.line <= header.line] if header else _above_the_students(rows, column)
    )
    listed = []
    for at, row in enumerate(rows):
        is_repeat = header is not None and row.cells == header.cells
        is_added = row.cells[0] in _NOT_STUDENTS or {*row.cells} <= _POSTING
        is_rule = row.text.startswith("```") or not any(map(str.isalnum, row.text))
        if not (at < len(above) or is_repeat or is_added or is_rule):
            listed.append(row)
        elif not is_repeat:
            notes.append(f"Line {row.line} ({quoted(row.text)}) is not taken for a student.")
    if not listed:
        raise InvalidInput("It lists no students.")
    if faults := _faults(listed, column):
        more = [f"There are {len(faults) - _MOST_NAMED:,} more."] * (len(faults) > _MOST_NAMED)
        raise InvalidInput(" ".join([*faults[:_MOST_NAMED], *more, taken]))
    if any(isinstance(row.cell(column), Exact) for row in listed):
        notes.append("The workbook stores ids as numbers, so they have no leading zeros.")
    names = _headed(header, _NAME_HEADING) if header else range(len(listed[0].cells))[:3]
    students = [
        Student(
            unicodedata.normalize("NFC", str(row.cell(column))),
            " ".join(filter(None, (row.cell(at) for at in names if at != column))),
        )
        for row in listed
    ]
    return Roster(students, notes)
