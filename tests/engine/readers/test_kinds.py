"""The files that economists really have: a sample of each kind, and others like it."""

import argparse
import base64
import io
import json
import re
from pathlib import Path

import pandas as pd
import pytest

from commands import spreads
from components.controls.series_upload import examine
from engine import InvalidInput
from engine.readers.findings import Unsettled
from tests.engine.readers.support import BASES, MEANS, MONTHLY, means, read, text, workbook

FILES = Path(__file__).with_name("files")
EXPECTED = json.loads((FILES / "expected.json").read_bytes())

ANNUAL = list(zip(BASES, MEANS, strict=True))
MONTHS = [f"{day:%b}" for day, _ in MONTHLY[:12]]
LONG = "Market yield on corporate bonds of all industries, quoted on an investment basis, rated "


def bp(value):
    return f"{100 * value:.1f}"


def lines(*rows, separator=","):
    return "\n".join(separator.join(map(str, row)) for row in rows)


def quarterly(spell, header=("date", "x")):
    return lines(header, *((*spell(year, q), mean) for year, mean in ANNUAL for q in range(4)))


def saved(write, frame, **options):
    file = io.BytesIO()
    getattr(frame, write)(file, **options)
    return file.getvalue()


FRAME = pd.DataFrame(
    {"when": pd.to_datetime([d for d, _ in MONTHLY]), "x": [v for _, v in MONTHLY]}
)
ROMAN = ["I", "II", "III", "IV"]
TWO = [(day, round(value + 5, 2), 5.0) for day, value in MONTHLY]
H15 = lines(
    ("Series Description", f'"{LONG}Baa"', f'"{LONG}Aaa"'),
    ("Unit:", "Percent:_Per_Year", "Percent:_Per_Year"),
    ("Multiplier:", 1, 1),
    ("Unique Identifier: ", "H15/RIMLPBAAR", "H15/RIMLPAAAR"),
    *((f"{day:%Y-%m}", value, 9) for day, value in MONTHLY),
)

OTHERS = {  # each file, and its options
    "capped index": ("US High Yield 2% Constrained Index\n" + text(value=bp), {}),
    "coupon in the name": (text(value=bp, header=("date", "Acme 4.5 percent 2031")), {}),
    "a company called BP": ("BP Capital Markets bonds\n" + text(), {"unit": "percent"}),
    "padded format": (workbook("0.00_%_);(0.00_%)", S=MONTHLY), {}),
    "escaped bp": (workbook(r"0\ \b\p\s", S=[(d, 100 * v) for d, v in MONTHLY]), {}),
    "the flag beats the cells": (text(value=lambda v: f"{bp(v)}%"), {"unit": "bp"}),
    "two rows of codes": (text(header=("sasdate", "x\nfactors", "1\ntransform", "2")), {}),
    "long span": (text(rows=[*ANNUAL, ("2001-2003", 9)]), {}),
    "span under months": (text("{:%Y-%m}".format) + "2001-03,9\n", {}),
    "yearly means among months": (text(rows=[*MONTHLY[:12], (2001, 9), *MONTHLY[12:]]), {}),
    "Haver": (
        lines(
            ("200101 200312", ".excel_last", "FBAA@USECON"),
            *((".DESC", "", "Baa less Aaa (%)"), (".T1", "", 191901), (".AGG", "", "Average")),
            *((f"{day:%Y%m}", f"{day:%d-%b-%Y}", value) for day, value in MONTHLY),
        ),
        {"column": "Baa less Aaa (%)"},
    ),
    "Datastream": (
        lines(
            *(("Start", "2001-01-01"), ("Frequency", "M"), ("Name", "US BAA", "US AAA")),
            *(("Code", "FRCBBAA", "FRCBAAA"), ("CURRENCY", "U$", "U$"), *TWO),
        ),
        {"column": "US BAA - FRCBAAA"},
    ),
    "H.15 by description": (H15, {"column": f"{LONG}Baa"}),
    "H.15 by code": (H15, {"column": "h15/rimlpbaar"}),
    "Roman first": (quarterly(lambda y, q: [f"{ROMAN[q]}/{y}"]), {}),
    "year once, in one column": (quarterly(lambda y, q: [f"{y} " * (not q) + ROMAN[q]]), {}),
    "year once, numbered quarters": (
        quarterly(lambda y, q: ["" if q else y, q + 1], ("Year", "Qtr", "x")),
        {},
    ),
    "quarter codes under a date": (quarterly(lambda y, q: [f"{y}{q + 1}"]), {}),
    "weeks at the year's ends": (
        text(rows=[(f"{y}W{week:02}", mean) for y, mean in ANNUAL for week in (1, 52)]),
        {},
    ),
    "credit beside term": (
        lines(("d", "credit_spread", "term_spread"), *((*r, 1) for r in MONTHLY)),
        {},
    ),
    "index before the year": (
        lines(("dow", "year", "spread"), *((10_000 + 700 * (y % 2), y, m) for y, m in ANNUAL)),
        {},
    ),
    "index beside years and months": (
        lines(
            ("year", "month", "sp500", "spread"),
            *((d.year, d.month, 1700 + 9 * n, v) for n, (d, v) in enumerate(MONTHLY)),
        ),
        {},
    ),
    "a real name with a minus": (
        lines(("date", "A", "B", "A-B"), *((day, 7, 1, value) for day, value in MONTHLY)),
        {"column": "A-B"},
    ),
    "countries down": (
        lines(("Country", "Code", *BASES), ("Exland", "EXL", 1, 2, 3), ("Wyland", "WYL", *MEANS)),
        {"column": "WYL"},
    ),
    "months across": (lines(*zip(("date", "x"), *MONTHLY, strict=True), separator=";"), {}),
    "grid with a mean": (
        lines(
            ("Year", *MONTHS, "Annual"),
            *((y, *(v for d, v in MONTHLY if d.year == y), 9) for y in BASES),
        ),
        {},
    ),
    "grid turned": (
        lines(
            ("Month", *BASES),
            *((name, *(v for d, v in MONTHLY if d.month == n)) for n, name in enumerate(MONTHS, 1)),
        ),
        {},
    ),
    "Stata months": (
        saved("to_stata", FRAME, convert_dates={"when": "tm"}, version=118, write_index=False),
        {},
    ),
    "ods": (saved("to_excel", FRAME, engine="odf", index=False), {}),
    "xls in percent": ((FILES / "percent.xls").read_bytes(), {}),
}


@pytest.mark.parametrize("name", EXPECTED)
def test_a_sample_gives_its_values_or_its_refusal(name):
    parser, expected = argparse.ArgumentParser(), EXPECTED[name]
    spreads.configure(parser)
    parser.set_defaults(experiment="crisis")
    arguments = parser.parse_args(["--spreads", str(FILES / name), *expected["args"]])
    if "refusal_names" in expected:
        with pytest.raises(InvalidInput, match=expected["refusal_names"]):
            spreads.read(arguments)
    else:
        periods, findings = spreads.read(arguments)
        assert [period.mean for period in periods] == pytest.approx(expected["data_spreads"])
        skipped = findings.facts.get("Skipped", "")
        assert ("2001-09" in skipped, "Transform" in skipped) == ("footer" in name, "_md_" in name)


@pytest.mark.parametrize("name", OTHERS)
def test_another_of_the_same_kind(name):
    content, options = OTHERS[name]
    assert means(content, **options) == pytest.approx(MEANS)


@pytest.mark.parametrize(
    "content",
    [
        "BP Capital Markets bonds\n" + text(),
        text(value=bp, header=("date", "x (%)")),
        text(header=("date", "x (%)\n", "bp")),
    ],
    ids=["title against size", "name against size", "name against unit row"],
)
def test_signs_of_the_unit_that_disagree_are_asked_about(content):
    with pytest.raises(Unsettled, match="The signs disagree") as caught:
        read(content)
    assert caught.value.names[0] == "unit"


def test_an_unusual_size_in_a_stated_unit_is_followed_with_a_warning():
    periods, facts = read(text(header=("date", "x_bps")))
    assert periods[0].mean == pytest.approx(MEANS[0] / 100)
    assert "typical spread is 0.03" in facts["Warning"]


def test_names_that_differ_only_at_their_ends_are_offered_apart_and_can_be_copied():
    content = lines(("date", f'"{LONG}Baa"', f'"{LONG}Aaa"'), *((*row, 9.5) for row in MONTHLY))
    with pytest.raises(Unsettled) as caught:
        read(content)
    baa, aaa = re.findall("“(.*?)”", str(caught.value))
    assert (baa[-3:], aaa[-3:]) == ("Baa", "Aaa")
    assert means(content, column=baa) == pytest.approx(MEANS)


def test_a_wide_files_refusal_speaks_of_its_own_rows_and_columns():
    head = ("Country", *BASES)
    with pytest.raises(Unsettled, match="Several rows could be the spread: “A”, “B”"):
        read(lines(head, ("A", 1, 2, 3), ("B", 4, 5, 6)))
    with pytest.raises(InvalidInput, match="Column 3: “x” is not a number"):
        read(lines(head, ("A", 1, "x", 3)))


def test_the_page_offers_a_difference():
    file = {"name": "y.csv", "content": base64.b64encode((FILES / "two_yields.csv").read_bytes())}
    assert "BAA-AAA" in examine(file, {})["menus"]["column"]
    assert "2.8000" in str(examine(file, {"column": "BAA-AAA"})["report"])
