"""A class list, as a spreadsheet or a course site saves it. Ids are text, and never numbers."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from engine.base.errors import InvalidInput, quoted
from engine.readers.cells import ENCODING, read_sheets
from engine.readers.findings import Findings
from engine.readers.rows import Exact, Row

# Headings and names are matched without spaces, accents or capitals.
_ID_HEADINGS = (  # from the best kind of id to the worst
    r"student(id|number|nummer|no|nr)|sid|orgdefinedid|sis(?!login)\w+id|id\w+sis"
    r"|kursteilnehmerid|iddel?estudiante|idn(umber|ummer|r)|numerode?id(entifica.*)?|codiceidentificativo"
    r"|(matric(ulation)?|candidate)(number|no)|matrikel(nummer|nr)|matricola|matricula"
    r"|n(umero|o)?d?etudiant|学号|學號|学籍番号",
    r"(user|net)?id|identifier|identifiant",
    r"(user|anmelde|benutzer)name|(sis)?login(id)?|nomdutilisateur|nombredeusuario|gebruikersnaam",
    r"email(address)?",
)
_NAME_HEADING = (
    r"(student|full|first|last|given|family|sur|vor|nach)?name|student|(pre)?nom(defamille)?"
    r"|nombre|apellidos?|(cog|sobre)?nome|(voor|achter)naam|姓名?|氏?名"
)
_TEST = r"(zz|de|di)?(teste?|demo|prueba|prova)"
_STUDENT = r"(zz)?(studente?|estudi?ante|etudiant|alumno|aluno|teilnehmer|user)"
_TEST_STUDENT = rf"{_TEST}{_STUDENT}|{_STUDENT}{_TEST}|.*previewuser|テスト(受講生|受講者|学生)"
_POSTING = r"(?i)(points( possible)?|date) \W?\d.*|points possible.*|(manual posting.*|muted ?)+"
_EMAIL, _ROUNDED = r"[^@\s]+@[^@\s]+\.\w+", r"(?i)\d[.,]\d+e\+\d+"
_RANDOM_LOGIN = re.compile(r"(?=.*[a-f])[0-9a-f]{12,}")
_NOT_EVIDENT = "It is not evident which column holds the ids. Name it with --id-column."
_LONGEST_ID, _MOST_TITLES, _MOST_NAMED = 200, 30, 10


class Student(NamedTuple):
    id: str
    name: str


class Roster(NamedTuple):
    students: list[Student]
    notes: list[str]
    """How the file was read, and every line that was passed over."""


def read_roster(content: bytes, id_column: str | None = None) -> Roster:
    """`id_column` is a heading, or a number from 1. A missing or repeated id is refused."""
    rows, notes = _rows(content)
    header = _header(rows) or _header(rows, _NAME_HEADING)
    if id_column and _plain(id_column) and not id_column.isdecimal():
        header = _header(rows, _plain(id_column))
    if not (listed := _listed(rows, header)):
        raise InvalidInput("It lists no students.")
    column = _named_column(rows, header, id_column) if id_column else _id_column(listed, header)
    if column is None:
        widest = header or max(rows[:_MOST_TITLES], key=lambda row: len(row.cells))
        fault = f"There is no column {quoted(id_column)}." if id_column else _NOT_EVIDENT
        headings = ", ".join(map(quoted, widest.cells[:_MOST_NAMED]))
        raise InvalidInput(f"{fault} Line {widest.line} has {headings}.")
    listed = listed if header else _below_the_titles(listed, column)
    heading = f" ({quoted(header.cell(column))})" if header else ""
    notes.append(taken := f"The ids are taken from column {column + 1}{heading}.")
    if faults := _faults(listed, column):
        more = [f"There are {len(faults) - _MOST_NAMED:,} more."] * (len(faults) > _MOST_NAMED)
        raise InvalidInput(" ".join([*faults[:_MOST_NAMED], *more, taken]))
    lines = {row.line for row in listed}
    passed = [r for r in rows if r.line not in lines and not (header and r.cells == header.cells)]
    notes += [f"Line {row.line} ({quoted(row.text)}) is not taken for a student." for row in passed]
    if any(isinstance(row.cell(column), Exact) for row in listed):
        notes.append("The workbook stores ids as numbers, so they have no leading zeros.")
    named = _headed(header, _NAME_HEADING) if header else range(len(listed[0].cells))[:3]
    names = [" ".join(filter(None, (r.cell(at) for at in named if at != column))) for r in listed]
    ids = [unicodedata.normalize("NFC", str(row.cell(column))) for row in listed]
    return Roster([*map(Student, ids, names)], notes)


def _plain(text: str) -> str:
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKD", text))).casefold()


def _headed(row: Row | None, pattern: str) -> list[int]:
    cells = row.cells if row else []
    return [at for at, cell in enumerate(cells) if re.fullmatch(pattern, _plain(cell))]


def _header(rows: Sequence[Row], pattern: str = "|".join(_ID_HEADINGS)) -> Row | None:
    """The widest of the top rows that has such a heading, since a title may have one too."""
    found = [row for row in rows[:_MOST_TITLES] if _headed(row, pattern)]
    return max(found, key=lambda row: len(row.cells), default=None)


def _mostly(test: Callable[[str], object], rows: Sequence[Row], column: int) -> bool:
    return 2 * sum(bool(test(row.cell(column))) for row in rows) > len(rows)


def _is_like_an_id(cell: str) -> bool:
    return " " not in cell and bool(re.search(r"[\d@]", cell))


def _rows(content: bytes) -> tuple[list[Row], list[str]]:
    """The rows of the file, or of its likeliest sheet, and what there is to say of that."""

    def divided(rows: Iterable[Row]) -> int:
        return sum(len(row.cells) > 1 for row in rows)

    sheets, _ = read_sheets(content, divided, findings := Findings(), separators="\t;|,")
    name = max(sheets, key=lambda name: (bool(_header(sheets[name])), len(sheets[name])))
    notes = [f"Only the sheet {quoted(name)} was read."] * (sum(map(bool, sheets.values())) > 1)
    if guess := findings.facts.get(ENCODING):
        notes.append(f"{guess} If names look wrong, save it as UTF-8.")
    for row in (row for row in sheets[name] if row.runs_on):
        raise InvalidInput(f"Line {row.line} runs into the next. Look for a stray quotation mark.")
    return sheets[name], notes


def _listed(rows: list[Row], header: Row | None) -> list[Row]:
    """The rows under the header, but for rules and for those that a course site adds."""
    rows = [r for r in rows if not header or (r.line > header.line and r.cells != header.cells)]
    # Brightspace puts # before each id, and at the end of each line.
    if _headed(header, "orgdefinedid|username") or all(row.cells[-1] == "#" for row in rows):
        unmarked = ([c[1:] if c.startswith("#") else c for c in row.cells] for row in rows)
        rows = [Row(row.line, cells) for row, cells in zip(rows, unmarked, strict=True)]
    # In any language, Canvas gives no ID to its rows of points, and a random login to its test
    # student, who comes last.
    if header and any(re.search(r"\bSIS\b", cell) for cell in header.cells):
        rows = [row for row in rows if all(map(row.cell, _headed(header, "id")))]
        random = [row for row in rows if any(map(_RANDOM_LOGIN.fullmatch, row.cells))]
        rows = rows[:-1] if random == rows[-1:] else rows
    names = _headed(header, _NAME_HEADING) or [0, 1]

    def is_added(row: Row) -> bool:
        texts = [*row.cells[:6], "".join(map(row.cell, names))]
        is_test = any(re.fullmatch(_TEST_STUDENT, _plain(text)) for text in texts)
        is_rule = row.text.startswith("```") or not _plain(row.text)
        return is_test or is_rule or bool(re.fullmatch(_POSTING, row.text))

    return [row for row in rows if not is_added(row)]


def _named_column(rows: list[Row], header: Row | None, wanted: str) -> int | None:
    """A heading wins over a position."""
    for at in _headed(header, _plain(wanted) or "-"):
        return at
    is_position = wanted.isdecimal() and 0 < int(wanted[:9]) <= max(len(r.cells) for r in rows)
    return int(wanted) - 1 if is_position else None


def _id_column(rows: list[Row], header: Row | None) -> int | None:
    """The best column of ids that is not mostly empty: by its heading, or else by its contents."""
    columns = range(max(len(row.cells) for row in rows))

    def holding(test: Callable[[str], object]) -> list[int]:
        return [at for at in columns if _mostly(test, rows, at)]

    emails, sparse = holding(re.compile(_EMAIL).fullmatch), holding(lambda cell: not cell)
    full = [at for at in columns if at not in sparse]
    if headed := [at for pattern in _ID_HEADINGS for at in _headed(header, pattern)]:
        return max([*headed, *emails], key=lambda at: (at in full, any(r.cell(at) for r in rows)))
    if emails:  # they are better than a group's code, but not than a student's own number
        numbers = holding(re.compile(r"\d{3,}|\w*\d{4}\w*").fullmatch)
        numbers = [at for at in numbers if 2 * len({row.cell(at) for row in rows}) > len(rows)]
        return numbers[0] if len(numbers) == 1 else emails[0]
    found = holding(_is_like_an_id) or full
    return found[0] if len(found) == 1 else None


def _below_the_titles(rows: list[Row], column: int) -> list[Row]:
    """Without known headings, the top rows that have words or nothing in place of an id go."""
    if _mostly(lambda cell: " " in cell, rows, column):
        return rows
    is_wide = 2 * sum(len(row.cells) > 1 for row in rows) > len(rows)
    is_id = _is_like_an_id if is_wide else re.compile(rf"\d+|{_EMAIL}").fullmatch
    has_ids = _mostly(is_id, rows, column)

    def is_title(row: Row) -> bool:
        is_heading = has_ids and not any(map(_is_like_an_id, row.cells))
        is_alone = len(row.cells) == 1 and not _is_like_an_id(row.cell(column))
        return is_heading or (is_alone and (is_wide or " " in row.text))

    return rows[next((at for at, row in enumerate(rows) if not is_title(row)), 0) :]


def _faults(rows: list[Row], column: int) -> list[str]:
    faults, lines = [], defaultdict[str, list[int]](list)
    are_words = _mostly(lambda cell: " " not in cell, rows, column)
    for row in rows:
        has = f"Line {row.line} has {quoted(cell := row.cell(column))}, which"
        if not cell:
            faults.append(f"Line {row.line} ({quoted(row.text)}) has no id.")
        elif re.fullmatch(_ROUNDED, cell):
            faults.append(f"{has} a spreadsheet has rounded. Export the ids again, as text.")
        elif len(cell) > _LONGEST_ID or (are_words and " " in cell and len(row.cells) == 1):
            faults.append(f"{has} does not look like an id.")
        else:
            lines[unicodedata.normalize("NFC", cell)].append(row.line)
    return faults + [
        f"The id {quoted(cell)} is on lines {' and '.join(map(str, found[:_MOST_NAMED]))}."
        for cell, found in lines.items()
        if len(found) > 1
    ]
