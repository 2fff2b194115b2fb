"""What cannot be read is refused by its cause, and what is ambiguous can be settled."""

import io
import zipfile
from datetime import date, timedelta

import pytest

from engine import InvalidInput
from engine.readers.findings import Unsettled
from engine.readers.rows import LARGEST_FILE
from engine.readers.series import observations
from tests.engine.readers.support import MONTHLY, means, read, text, workbook

CLEAN = text()


def archive(**entries):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as packed:
        for name, content in entries.items():
            packed.writestr(name, content)
    return stream.getvalue()


@pytest.mark.parametrize(
    ("content", "said", "option", "answers"),
    [
        (
            "y;x\n2001;1,250\n2002;2,500",
            "Line 2: “1,250”",
            "decimal",
            {"comma": 1.25, "point": 12.5},
        ),
        ("y,x\n2001,25\n2002,30", "Line 2: .*“25”", "unit", {"percent": 25, "bp": 0.25}),
        ("y,x\n2001,.02\n2002,.03", "“.02”", "unit", {"percent": 0.02, "fraction": 2}),
        ("y,a,b\n2001,1,2\n2002,3,4", "“a”, “b”", "column", {"a": 1, " B": 2}),
        (
            "d,x\n01/01/02,3\n02/01/01,4",
            "Line 2: “01/01/02” could be 2002-01-01 or 2001-01-02",
            "date_order",
            {"dmy": 4, "ymd": 3},
        ),
        (
            "from,to,x\n2001-01,2004-01,3\n2002-01,2003-01,4",
            "Line 2: the columns “from”, “to”",
            "date_column",
            {"from": 3, "to": 4},
        ),
        (
            workbook(US=[(2001, 1), (2002, 2)], EU=[(2001, 3), (2002, 4)]),
            "“US”, “EU”",
            "sheet",
            {"US": 1, "eu": 3},
        ),
    ],
    ids=["decimal", "large unit", "small unit", "column", "date order", "date column", "sheet"],
)
def test_an_ambiguity_is_asked_about_and_can_be_settled(content, said, option, answers):
    with pytest.raises(Unsettled, match=said) as caught:
        read(content)
    assert caught.value.names[0] == option
    for answer, first in answers.items():
        assert means(content, **{option: answer})[0] == pytest.approx(first)


def test_an_encoding_can_be_given():
    content = text(header=("дата", "спред")).encode("cp1251")
    assert "read as CP1252" in read(content)[1]["Encoding"]
    with pytest.raises(Unsettled, match="set the encoding"):
        read(content, column="спред")
    assert "“спред”" in read(content, encoding="cp1251")[1]["Column"]


REFUSED = {
    "is empty": b"\n \n",
    "No line has both a date and a number": "3.08\n1.84\n",
    "Line 3: there is no such date as “2001-02-30”": CLEAN.replace("2001-02-01", "2001-02-30"),
    "Line 2: “2001-0l-01” is not a date": CLEAN.replace("2001-01-01", "2001-0l-01"),
    "Line 37: “2003-12-0l” is not a date": CLEAN.replace("2003-12-01", "2003-12-0l"),
    "Line 3: “=1\\+1” is not a number": CLEAN.replace("3.02", "=1+1"),
    "Line 3: “-999” would be a spread": CLEAN.replace("3.02", "-999"),
    "Line 3: .* has 3 cells, but the header has 2": CLEAN.replace("3.02", "3,02"),
    "decimal comma in “3,02” on line 3": CLEAN.replace("3.02", '"3,02"'),
    "Line 3 has a cell that does not end": CLEAN.replace("3.02", '"3.02'),
    "Line 38: 2001-01-01 has the value “9”, but on line 2": CLEAN + "2001-01-01,9\n",
    "Line 3: “01/13/2002” does not have": "d,x\n13/01/2001,1\n01/13/2002,2",
    "no values in 2002": text(rows=MONTHLY[:12] + MONTHLY[24:]),
    "201 periods, and the limit is 200": text(rows=[(1800 + i, 2) for i in range(201)]),
    "^The file is larger than the limit of 10 MB": b"1" * (LARGEST_FILE + 1),
    "^Unpacked, the file is larger": archive(sheet=b"1" * (LARGEST_FILE + 1)),
    "not a workbook": archive(data=CLEAN),
    "damaged": workbook(S=MONTHLY)[:-100],
    "This is JSON": '{"observations": []}',
    "has a password": b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1",
    "neither a workbook": bytes(range(256)),
}


@pytest.mark.parametrize("said", REFUSED)
def test_a_bad_file_is_refused_by_its_cause(said):
    with pytest.raises(InvalidInput, match=said):
        read(REFUSED[said])


@pytest.mark.parametrize(
    ("option", "value", "said"),
    [
        ("windows", "2001-2003", "at least two periods"),
        ("windows", "2001-2002,2002-2003", "must not overlap"),
        ("windows", "2002-2001,2003", "ends before it starts"),
        ("windows", "2001,later", "“later” is not a year"),
        ("windows", "2000-2001,2002", "no values in 2000; it runs from 2001 to 2003"),
        ("column", "y", "“y” is not a column on offer. Those are “x”"),
        ("column", "date", "“date” is not a column on offer"),
        ("decimal", "comma", "Line 2: “3.01” is not a number with a decimal comma"),
        ("encoding", "base64", "no encoding called"),
    ],
)
def test_an_option_that_does_not_fit_is_named(option, value, said):
    with pytest.raises(Unsettled, match=said) as caught:
        read(CLEAN, **{option: value})
    assert caught.value.names[0] == option


def test_a_long_file_with_a_repeated_date_is_refused_before_its_dates_are_read(monkeypatch):
    days = [date(1900, 1, 1) + timedelta(step) for step in range(12_000)]
    content = text("{:%d/%m/%Y}".format, rows=[*((day, 2) for day in days), (days[40], 3)])
    monkeypatch.setattr(observations, "readings", lambda text: pytest.fail("a date was read"))
    with pytest.raises(
        InvalidInput, match="Line 12002: 10/02/1900 has the value “3”, but on line 42"
    ):
        read(content)
