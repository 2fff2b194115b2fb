"""Seeded property tests: a well-formed file gives its own means, and nothing gives a crash."""

import csv
import io
import zipfile
from datetime import date

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from engine import InvalidInput
from engine.experiments.crisis_targets import CrisisOptions
from tests.engine.readers.support import MONTHLY, means, read, text, workbook

seeded = settings(derandomize=True, database=None, deadline=None, max_examples=60)

DATES = ["%Y-%m-%d", "%d/%m/%Y", "%m/%d/%Y", "%d.%m.%Y", "%b %d, %Y", "%Y%m", "%b%Y", "%YM%m"]
PIECES = [
    *",;\t|\n\r\"' .-/:%()e0123456789²٣\x00\ufeff",
    *("2001", "2002", "0000", "9999", "Jan", "Q", "bp", "nan", "1e999", "36892", "month", "day"),
]
junk = st.lists(st.sampled_from(PIECES), max_size=8).map("".join)
options = st.fixed_dictionaries(
    {},
    optional={
        "windows": junk,
        "column": st.sampled_from(["x", "date", "column 2"]),
        "date_column": st.sampled_from(["x", "date", "column 1"]),
        "unit": st.sampled_from(["bp", "fraction"]),
        "decimal": st.sampled_from(["point", "comma"]),
        "date_order": st.sampled_from(["dmy", "ymd"]),
        "encoding": st.sampled_from(["utf-16", "utf-7", "cp932", "hex", "idna", "?"]),
    },
)


def is_read_or_refused(content, **chosen):
    try:
        periods, facts = read(content, **chosen)
    except InvalidInput as refusal:
        assert str(refusal).isprintable() and len(str(refusal)) < 1000
    else:
        names = [period.name for period in periods]
        targets = CrisisOptions(spreads=[p.mean for p in periods], periods=",".join(names))
        assert targets.period_names == names
        assert all(fact.isprintable() for fact in facts.values())


@seeded
@given(
    seed=st.integers(0, 2**32),
    first=st.integers(1920, 2020),
    years=st.integers(2, 4),
    step=st.sampled_from([1, 3, 12]),
    spelling=st.sampled_from(DATES),
    separator=st.sampled_from(",;\t|"),
    mark=st.sampled_from(".,"),
    in_bp=st.booleans(),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252"]),
    title=st.sampled_from([[], [["Écarts; 1990, 2020"], []]]),
    reverse=st.booleans(),
)
def test_any_way_of_saving_gives_the_same_means(
    seed, first, years, step, spelling, separator, mark, in_bp, encoding, title, reverse
):
    values = np.random.default_rng(seed).integers(50, 1400, (years, 12 // step))
    rows = [
        [
            date(first + year, 1 + step * slot, 1).strftime(spelling),
            (f"{value:.1f}" if in_bp else f"{value / 100:.2f}").replace(".", mark),
        ]
        for (year, slot), value in np.ndenumerate(values)
    ]
    stream = io.StringIO()
    table = [*title, ["date", "x"], *(rows[::-1] if reverse else rows)]
    csv.writer(stream, delimiter=separator).writerows(table)
    assert means(stream.getvalue().encode(encoding)) == pytest.approx(values.mean(axis=1) / 100)


@seeded
@given(st.binary(max_size=200) | st.text(max_size=200), options)
def test_noise(content, chosen):
    is_read_or_refused(content, **chosen)


@seeded
@given(st.lists(st.lists(junk, max_size=4).map(",".join), max_size=6).map("\n".join), options)
def test_tables_of_near_misses(content, chosen):
    is_read_or_refused(content, **chosen)


@seeded
@given(st.sampled_from(DATES), st.lists(st.tuples(st.integers(0, 99), junk), max_size=3), options)
def test_damaged_text(spelling, edits, chosen):
    content = text(lambda day: day.strftime(spelling), separator=";", rows=MONTHLY[::6])
    for at, piece in edits:
        content = content[:at] + piece + content[at + 1 :]
    is_read_or_refused(content, **chosen)


BOOK = workbook(S=[("date", "x"), *MONTHLY[::6]])


@settings(seeded, max_examples=seeded.max_examples // 2)
@given(st.sampled_from(["sheet1.xml", "workbook.xml", "styles.xml"]), st.integers(0, 1500), junk)
def test_damaged_workbooks(part, at, piece):
    stream = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(BOOK)) as whole, zipfile.ZipFile(stream, "w") as damaged:
        for name in whole.namelist():
            content = whole.read(name)
            if name.endswith(part):
                content = content[:at] + piece.encode() + content[at + 1 :]
            damaged.writestr(name, content)
    is_read_or_refused(stream.getvalue())
