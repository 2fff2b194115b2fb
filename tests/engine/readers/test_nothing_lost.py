"""Whatever stands beside or around a series, every year of it is read, or the file is refused."""

import io
import zipfile

import pytest

from engine import InvalidInput
from engine.readers.rows import MOST_CELLS
from tests.engine.readers.support import MEANS, MONTHLY, means, read, text, workbook
from tests.engine.readers.test_kinds import ANNUAL, FRAME, MONTHS, lines, saved
from tests.engine.readers.test_refusals import archive


@pytest.mark.parametrize("first", ["", "-", ".", "DE", "MAR", "X", "May", "Q1"])
@pytest.mark.parametrize("last", ["", "6.15", "annual average", "Nov"])
def test_a_column_beside_the_years_is_no_part_of_them(first, last):
    rows = [(y, side, m) for (y, m), side in zip(ANNUAL, (first, "", last), strict=True)]
    assert means(lines(("year", "side", "spread"), *rows)) == pytest.approx(MEANS)


def test_a_column_of_quarters_may_start_with_an_empty_cell():
    rows = [(y, q, m if q else 9) for y, m in ANNUAL for q in ("", 1, 2, 3, 4)]
    assert means(lines(("year", "quarter", "x"), *rows)) == pytest.approx(MEANS)


def test_a_series_may_turn_from_quarters_to_months_within_a_year():
    rows = [("2001Q1", 7), *((f"{day:%Y-%m}", 2) for day, _ in MONTHLY[3:24])]
    assert means(text(rows=rows)) == [2.5, 2]


def with_cells(cells):
    rows = [["date", "x"], *([str(day), value] for day, value in MONTHLY)]
    for (line, column), value in cells.items():
        rows[line] += [""] * (column - len(rows[line])) + [value]
    return rows


STRAYS = {
    "next to a row": {(5, 2): 17.5},
    "apart": {(5, 5): 17},
    "in the header's row": {(0, 2): 100},
    "under a number": {(0, 4): 100, (1, 4): 3},
    "before a remark in the header's row": {(0, 6): "check this", (7, 3): 1.5},
    "a table of means": {
        (n, at): x for n, row in enumerate(ANNUAL, 2) for at, x in enumerate(row, 3)
    },
    "a whole column apart": {(n, 3): n / 7 for n in range(1, 37)},
}


@pytest.mark.parametrize("name", STRAYS)
def test_numbers_in_the_margin_are_left_there(name):
    rows = with_cells(STRAYS[name])
    for content in (workbook(S=rows), lines(*rows), lines(*rows, separator=";")):
        assert means(content) == pytest.approx(MEANS)


def test_a_full_column_with_no_name_is_asked_about():
    with pytest.raises(InvalidInput, match="could be the spread: “x”, “column 3”"):
        read(workbook(S=with_cells({(n, 2): n / 7 for n in range(1, 37)})))


YEARLY = text(rows=ANNUAL)
GRID = lines(("year", *MONTHS), *((year, *[mean] * 12) for year, mean in ANNUAL))
LOSSES = {
    "Line 4: “FY2003” is not a date": YEARLY.replace("2003", "FY2003"),
    "Line 4: “2003 average” is not a date": YEARLY.replace("2003", "2003 average"),
    "Line 4: “4.315” has no date": YEARLY.replace("2003", ""),
    "Line 2: “3.065” has no date": YEARLY.replace("2001", ""),
    "Line 2: “2001p” is not a date": YEARLY.replace("2001,3.065", "2001p,3.065,revised"),
    "Line 4: “FY2003-Jan” is not a date": GRID.replace("2003", "FY2003"),
    "Line 4: .* Name every column": text(separator=";").replace(";3.03", ";;3.03"),
}


@pytest.mark.parametrize("said", LOSSES)
def test_a_row_that_would_be_lost_is_refused(said):
    with pytest.raises(InvalidInput, match=said):
        read(LOSSES[said])


@pytest.mark.parametrize(
    ("old", "new"),
    [
        (b">1.52<", b">S&P<"),
        (b"</office:document-content>", b""),
    ],
)
def test_a_malformed_ods_is_refused_whole(old, new):
    with zipfile.ZipFile(io.BytesIO(saved("to_excel", FRAME, engine="odf", index=False))) as whole:
        parts = {name: whole.read(name) for name in whole.namelist()}
    with pytest.raises(InvalidInput, match="damaged"):
        read(archive(**parts | {"content.xml": parts["content.xml"].replace(old, new)}))


def test_the_limit_on_cells_holds_for_text():
    with pytest.raises(InvalidInput, match="over 3,000,000 cells"):
        read(YEARLY + ("," * 99_999 + "\n") * (MOST_CELLS // 100_000))
