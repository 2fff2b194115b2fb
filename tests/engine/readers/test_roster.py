"""Class lists as people save them."""

import io

import openpyxl
import pytest

from engine.base.errors import InvalidInput
from engine.readers.roster import read_roster

CANVAS = """Student,ID,SIS User ID,SIS Login ID,Section,Essay (12)
,,,,,Manual Posting
    Points Possible,,,,,10
"Müller, Zoë",71,00123,zm,A,9
"Li, Wei",72,1e5,wl,A,8
"Student, Test",99,,abc,A,
"""
SAVED = {
    "one a line": b"00123\n\n1e5\n",
    "under a title": b"Macro 2, autumn term\nid\n00123\n1e5\n",
    "no header": "Zoë Müller,00123\nWei Li,1e5\n".encode(),
    "semicolons": "Liste\r\nName;Matrikelnr.\r\nMüller, Zoë;00123\r\nLi;1e5\r\n".encode("cp1252"),
    "unicode text": "Last Name\tUsername\tStudent ID\nM\tzm\t00123\nL\twl\t1e5\n".encode("utf-16"),
    "unknown headings": "Имя,Номер\nЗоя,00123\nВэй,1e5\n".encode("utf-8-sig"),
    "moodle": b"First name,ID number,Username\nZoe,,00123\nWei,,1e5\n",
    "kept as text": b'id\n="00123"\n\'1e5\n',
    "ruled": b"id,name\n-----,-----\n00123,Zoe\n1e5,Wei\n...\n",
    "fenced": b"```csv\nid,name\n00123,Zoe\n1e5,Wei\n```\n",
    "canvas": CANVAS.encode(),
}


@pytest.mark.parametrize("content", SAVED.values(), ids=list(SAVED))
def test_the_ids_are_found_and_stay_text(content):
    assert [student.id for student in read_roster(content).students] == ["00123", "1e5"]


def test_it_says_what_it_took_and_what_it_passed_over():
    roster = read_roster(CANVAS.encode())
    assert roster.students[0].name == "Müller, Zoë"
    assert "SIS User ID" in roster.notes[0]
    assert [note[:6] for note in roster.notes[1:]] == ["Line 2", "Line 3", "Line 6"]


@pytest.mark.parametrize("column", ["sis login id", "4"])
def test_another_column_can_be_named(column):
    assert [one.id for one in read_roster(CANVAS.encode(), column).students] == ["zm", "wl"]


def test_a_workbook_is_read():
    book, file = openpyxl.Workbook(), io.BytesIO()
    for row in (["Name", "Student number"], ["Zoë", "00123"], ["Wei", 456]):
        book.active.append(row)
    book.save(file)
    assert [one.id for one in read_roster(file.getvalue()).students] == ["00123", "456"]


@pytest.mark.parametrize(
    ("content", "why"),
    [
        (b"id,name\n1,A\n\n,B\n1,C\n", "Line 4 .* has no id.* lines 2 and 5"),
        (b"id\n1.23457E+19\n", "Line 2 .* rounded"),
        (b"1,701\n2,702\n", "--id-column"),
        (b"id\n1\n2\n2 students in all\n", "Line 4 .* does not look like an id"),
        (b"id,name\n", "no students"),
    ],
)
def test_a_doubtful_list_is_refused(content, why):
    with pytest.raises(InvalidInput, match=why):
        read_roster(content)
