"""Class lists as people save them."""

import io
import json
from pathlib import Path

import openpyxl
import pytest

from engine.base.errors import InvalidInput
from engine.readers.roster import read_roster

FILES = Path(__file__).with_name("rosters")
EXPECTED = json.loads((FILES / "expected.json").read_bytes())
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
    "canvas in German": "Teilnehmer;ID;SIS-Benutzer-ID;Abschnitt\n    Mögliche Punkte;;;\n"
    "Müller, Zoë;71;00123;A\nLi, Wei;72;1e5;A\nTestteilnehmer;99;;A\n".encode(),
    "canvas in Spanish": b"Estudiante,ID,ID de usuario de SIS\nPuntos posibles,,\n"
    b'Zoe,71,00123\nWei,72,1e5\n"de prueba, Estudiante",99,\n',
    "brightspace with a demo student": b"Username,Last Name,First Name,End-of-Line Indicator\n"
    b"#00123,M,Zoe,#\n#1e5,L,Wei,#\n#demo.7,ZZStudent,ZZDemo,#\n",
    "moodle in French": "Prénom,Nom de famille,Numéro d’identification,Adresse de courriel\n"
    "Zoë,M,00123,z@u.fr\nWei,L,1e5,w@u.fr\n".encode("cp1252"),
    "canvas in Dutch": b"Cursist,ID,SIS-gebruikers-ID,SIS-login-ID\nMogelijke punten,,,\n"
    b'Zoe,71,00123,zm\nWei,72,1e5,wl\n"Cursist, Test",99,,0a1b2c3d4e5f\n',
    "a student called Muted": b"Muted,00123\nTest,1e5\n",
    "Japanese": "氏名,組,学籍番号\n山田太郎,1,00123\n佐藤花子,2,1e5\n".encode("cp932"),
}


@pytest.mark.parametrize("content", SAVED.values(), ids=list(SAVED))
def test_the_ids_are_found_and_stay_text(content):
    assert [student.id for student in read_roster(content).students] == ["00123", "1e5"]


@pytest.mark.parametrize("name", EXPECTED)
def test_a_course_sites_own_file(name):
    students = read_roster((FILES / name).read_bytes()).students
    assert [student.id for student in students] == EXPECTED[name]["ids"]


@pytest.mark.parametrize(
    "content",
    [
        "Имя,Индивидуальный номер,Адрес,Группы\nЗоя,,z@u.ru,Г1\nВэй,,w@u.ru,Г2\n",
        "Voornaam,ID-nummer,E-mailadres,Groepen\nZoë,,z@u.ru,A1\nWei,,w@u.ru,A2\n",
        "Sähköposti\nz@u.ru\nw@u.ru\n",
    ],
)
def test_email_addresses_are_known_in_any_language(content):
    assert [one.id for one in read_roster(content.encode()).students] == ["z@u.ru", "w@u.ru"]


def test_a_heading_wins_over_a_position():
    assert read_roster(b"Name,ID,2\nZoe,71,zm\n", "2").students[0].id == "zm"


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
        (b"", "no students"),
        (b'id,name,group\n1,"A,x\n2,B",y\n', "Line 2 runs into the next"),
        (b"ID number,Email\n1,a@u.de\n,b@u.de\n3,c@u.de\n", "Line 3 .* has no id"),
    ],
)
def test_a_doubtful_list_is_refused(content, why):
    with pytest.raises(InvalidInput, match=why):
        read_roster(content)
