"""Files with many series, laid out as their publishers do: the chosen one is read whole."""

import base64
import re

import pandas as pd
import pytest

from components.controls.series_upload import examine
from engine import InvalidInput
from engine.readers.findings import Unsettled
from tests.engine.readers.support import means, read, workbook
from tests.engine.readers.test_kinds import LONG, MONTHS, lines, saved

YEARS = [2001, 2002, 2003, 2004]
ITALY = [3.0, 1.5, 4.25, 2.5]
# AGO and MAR also spell months, DE is a word in Spanish dates, and NA marks a gap.
COUNTRIES = {"Angola": ("AGO", 2), "Italy": ("ITA", 0), "Morocco": ("MAR", 1), "Namibia": ("NA", 3)}
ROWS = [
    (name, code, year, value + more)
    for name, (code, more) in COUNTRIES.items()
    for year, value in zip(YEARS, ITALY, strict=True)
]
HEAD = ("country", "iso", "year", "spread")
BY_DATE = sorted(ROWS, key=lambda row: row[2])
FRAME = pd.DataFrame(ROWS, columns=HEAD)
WIDE = FRAME.assign(gdp=9.5).pivot(index="year", columns="country", values=["spread", "gdp"])

JST = lines(
    ("year", "country", "iso", "ifs", "pop", "ltrate", "stir", "peg_type", "crisisJST"),
    *(
        (y, n, c, 100 + len(n), 1900.5 + y % 9 if y > 2001 else "", v + 1, 1, "PF"[y % 2], y % 2)
        for n, c, y, v in ROWS
    ),
)
VARIABLES = lines(
    ("Land", "variable", "year", "value"),
    *((n, name, y, x) for n, _, y, v in BY_DATE for name, x in (("baa", v + 5), ("aaa", 5))),
)
OECD = lines(
    ("LOCATION", "INDICATOR", "MEASURE", "FREQUENCY", "TIME", "Value", "Flag Codes"),
    *((c, "LTINT", "PC_PA", "A", y, v, "E" * (y == 2004)) for _, c, y, v in ROWS),
    *((c, "LTINT", "PC_PA", "Q", f"{y}-Q{q}", v + 1) for _, c, y, v in ROWS for q in (1, 2, 3, 4)),
)
WORLD_BANK = lines(
    ("Data Source", "World Development Indicators"),
    ("Last Updated Date", "2024-06-28"),
    ("Country Name", "Country Code", "Indicator Name", "Indicator Code", 2000, *YEARS),
    *(
        (name, code, *indicator, "", *(v + more + extra for v in ITALY))
        for name, (code, more) in COUNTRIES.items()
        for *indicator, extra in (("Risk premium (%)", "FR.INR.RISK", 0), ("Rate", "FR.LEND", 5))
    ),
)


def blocks(head, first=()):
    rows = [first] if first else []
    for name in COUNTRIES:
        rows += [(name,), *head, *((y, v) for n, _, y, v in ROWS if n == name), ()]
    return lines(*rows)


PANELS = {  # each file, and what selects Italy's spread
    "by country": (lines(HEAD, *ROWS), "Italy"),
    "by date, by its code": (lines(HEAD, *BY_DATE), "ita"),
    "newest first, with no header": (lines(*BY_DATE[::-1]), "Italy"),
    "unbalanced": (lines(HEAD, *ROWS[2:9], *ROWS[14:]), "Italy"),
    "with no year in common": (lines(HEAD, ("Angola", "AGO", 2005, 9), *ROWS[4:8]), "Italy"),
    "renamed": (lines(HEAD, *ROWS).replace("Italy,ITA,2001", "Italia,ITA,2001"), "Italy"),
    "numbered": (lines(("firm_id", "year", "x"), *((ord(r[0][0]), *r[2:]) for r in ROWS)), "73"),
    "with row numbers": (FRAME.to_csv(), "Italy"),
    "with notes": (
        lines(("Spreads, 2001-2004",), (*HEAD, "note"), *ROWS[:7], (*ROWS[7], "to May"), *ROWS[8:])
        + "\nSource: Example (2020)",
        "Italy",
    ),
    "merged countries": (saved("to_excel", FRAME.set_index(["country", "iso", "year"])), "Italy"),
    "merged years": (saved("to_excel", FRAME.set_index(["year", "country"]).sort_index()), "ITA"),
    "Stata": (saved("to_stata", FRAME, write_index=False), "Italy"),
    "Stata with labelled codes": (
        saved(
            "to_stata", FRAME.drop(columns="iso").astype({"country": "category"}), write_index=False
        ),
        "Italy",
    ),
    "blocks under one header": (blocks([], ("year", "spread")), "Italy"),
    "blocks with a header each": (blocks([("year", "spread")]), "Italy"),
    "years and quarters": (
        lines((*HEAD, "quarter"), *((*row, q) for row in ROWS for q in (1, 2, 3, 4))),
        "Italy",
    ),
    "a grid of months": (
        lines(("country", "year", *MONTHS), *((n, y, *[v] * 12) for n, _, y, v in ROWS)),
        "Italy",
    ),
    "two variables of one country": (
        lines(
            ("date", "series", "value"),
            *((y, f"BAA{c}", v) for _, c, y, v in BY_DATE[1::4] + BY_DATE[::4]),
        ),
        "BAAITA",
    ),
    "one country only": (lines(HEAD, *ROWS[4:8]), "Italy"),
    "Macrohistory": (JST, "Italy, ltrate-stir"),
    "Macrohistory, spelt out": (JST, "ltrate ITA - stir ITA"),
    "a column of variables": (VARIABLES, "Italy: baa-aaa"),
    "a unit for each variable": (
        lines(
            (*HEAD[:3], "variable", "unit", "value"),
            *((*r[:3], *own) for r in ROWS for own in (("oas", "bp", 100 * r[3]), ("y", "%", 7))),
        ),
        "Italy/oas",
    ),
    "OECD, two frequencies": (OECD, "ITA, A"),
    "OECD, with labels": (
        lines(
            (
                *(f"DIM{n}" for n in range(20)),
                "REF_AREA",
                "Reference area",
                "TIME_PERIOD",
                "Time period",
                "OBS_VALUE",
                "OBS_STATUS",
                "UNIT_MULT",
                "DECIMALS",
            ),
            *(
                (*["Not applicable"] * 20, c, n, y, "", v, "AP"[y % 2], 0, len(n))
                for n, c, y, v in BY_DATE
            ),
            separator=";",
        ),
        "Italy",
    ),
    "ECB": (
        lines(
            ("KEY", "FREQ", "TIME_PERIOD", "OBS_VALUE", "OBS_PRE_BREAK", "TITLE"),
            *((f"IRS.A.{c}.L40", "A", y, v, "", f"Rate - {n}") for n, c, y, v in ROWS),
        ),
        "IRS.A.ITA.L40",
    ),
    "BIS, flat": (
        lines(
            (
                "FREQ:Frequency",
                "REF_AREA:Reference area",
                "TIME_PERIOD:Time period",
                "OBS_VALUE:Observation Value",
                "DECIMALS:Decimals",
            ),
            *(("A: Annual", f"{c}: {n}", y, v, 4) for n, c, y, v in ROWS),
        ),
        "Italy",
    ),
    "Eurostat, long": (
        lines(
            ("DATAFLOW", "LAST UPDATE", "freq", "geo", "TIME_PERIOD", "OBS_VALUE", "OBS_FLAG"),
            *(
                ("ESTAT:IRT(1.0)", "15/03/24 23:00:00", "A", c[:2], y, v, "p" * (y > 2003))
                for _, c, y, v in ROWS
            ),
        ),
        "IT",
    ),
    "Eurostat, across": (
        "freq,int_rt,geo\\TIME_PERIOD\t2000 \t2001 \t2002 \t2003 \t2004 \n"
        "A,MCBY,DE\t: \t1 \t2 \t3 \t4 \nA,MCBY,IT\t: c\t3.0 \t1.5 e\t4.25 bp\t2.5 p\n",
        "IT",
    ),
    "World Bank": (WORLD_BANK, "Italy, FR.INR.RISK"),
    "variables over countries": (saved("to_excel", WIDE), "Italy, spread"),
    "countries over variables": (
        saved("to_excel", WIDE.swaplevel(axis=1).sort_index(axis=1)),
        "Italy, spread",
    ),
    "merged countries, years across": (
        saved("to_excel", WIDE.T.swaplevel().sort_index()),
        "Italy, spread",
    ),
}


@pytest.mark.parametrize("name", PANELS)
def test_the_chosen_series_is_read_whole(name):
    content, column = PANELS[name]
    periods, _ = read(content, column=column)
    assert {int(p.name): p.mean for p in periods} == pytest.approx(
        dict(zip(YEARS, ITALY, strict=True))
    )


@pytest.mark.parametrize("name", [name for name in PANELS if name != "one country only"])
def test_no_series_is_chosen_unasked(name):
    with pytest.raises(Unsettled) as caught:
        read(PANELS[name][0])
    assert caught.value.names[0] == "column"


@pytest.mark.parametrize(
    ("content", "column", "said"),
    [
        (lines(HEAD, *ROWS), None, "by “country”: “Angola”, “Italy”, “Morocco”, “Namibia”.$"),
        (JST, None, "variables “pop”, “ltrate”, “stir”, “crisisJST”. .* as in “Angola, pop”"),
        (JST, "Italy", "“Italy, pop”, “Italy, ltrate”"),
        (JST, "ltrate", "“Angola, ltrate”, “Italy, ltrate”"),
        (JST, "Italy-Angola", "“Italy” fits more than one series"),
        (JST, "Italy, ltrate-Spain", "“Spain” is not a series"),
        (VARIABLES, "Italy", "“Italy, baa”, “Italy, aaa”"),
        (OECD, "ITA", "“ITA, A”, “ITA, Q”"),
        (WORLD_BANK, "Italy", "more than one row: “Italy, Risk premium ...”, “Italy, Rate”"),
        (PANELS["countries over variables"][0], "Italy", "“Italy, gdp”, “Italy, spread”"),
        (lines(HEAD, *ROWS).replace("Italy", "South Sudan"), "Sudan", "“Sudan” is not a series"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_the_question_lists_what_there_is(content, column, said):
    with pytest.raises(Unsettled, match=said):
        read(content, column=column)


def test_a_spread_between_two_countries():
    assert means(lines(HEAD, *BY_DATE), column="Namibia-Morocco") == [2] * 4
    assert means(JST, column="Angola-Italy, ltrate") == [2] * 4
    periods, facts = read(lines(HEAD, *ROWS[1:]), column="Angola-Italy")
    assert [period.name for period in periods] == ["2002", "2003", "2004"]
    assert "only one side has a value: 2001-01-01" in facts["Gaps"]


def test_a_long_panel_sorted_by_date_whose_values_look_like_years():
    rows = [(f"Bond {n}", y, 1600 + n + y % 2) for y in YEARS[:2] for n in range(450)]
    assert means(workbook(S=[("bond", "TIME", "x"), *rows]), column="Bond 400") == [20.01, 20]


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        ("Italy,ITA,2004", "Italy,ITA,2oo4", "Line 15: “2oo4” is not a date"),
        ("Italy,ITA,2004", "Italy,ITA,", "Line 15: .* has no date"),
        ("Italy,ITA,2004", ",,2004", "Line 15 has nothing under “country”"),
        ("Italy,ITA,2004", "Italy,ITA,2003", "Line 15: 2003-01-01 has the value"),
        ("Italy,ITA,2004", "Italy, Rep.,ITA,2004", "Line 15: “ITA” is not a date"),
        ("Angola,AGO,2001", "Angola,AGO,2001*", "Line 2: “2001\\*” is not a date"),
    ],
)
def test_a_faulty_row_of_the_chosen_series_is_refused(old, new, said):
    with pytest.raises(InvalidInput, match=said):
        read(lines(HEAD, *BY_DATE).replace(old, new), column=old.split(",")[0])


def test_the_form_offers_each_series_by_a_name_that_selects_it():
    file = {"name": "p.csv", "content": base64.b64encode(VARIABLES.encode())}
    offered = examine(file, {})["menus"]["column"]
    assert offered == [f"{name}, {rating}" for name in COUNTRIES for rating in ("baa", "aaa")]
    assert [means(VARIABLES, column=name)[0] for name in offered] == [10, 5, 8, 5, 9, 5, 11, 5]


def wide(*names):
    header = ("date", *(f'"{name}"' for name in names))
    return lines(header, *((year, *range(1, len(names) + 1)) for year in YEARS))


KEYED = wide(f"{LONG}(CB.M.DE.Y1)", f"{LONG}[CB.M.DE.Y10]", f"CB.M.IT.Y10 {LONG}", "H15/RIMLP_N.B")


@pytest.mark.parametrize(
    ("key", "value"),
    [
        ("CB.M.DE.Y1", 1),
        ("cb.m.de.y10", 2),
        ("IT", 3),
        ("RIMLP_N.B", 4),
        ("CB.M.IT.Y10 - CB.M.DE.Y1", 2),
    ],
)
def test_a_key_inside_a_name_selects_its_column(key, value):
    assert means(KEYED, column=key) == [value] * 4


@pytest.mark.parametrize("key", ["CB.M.IT.Y1", "DE", "corporate", "CB.M.Y10.IT"])
def test_a_piece_of_a_key_or_of_a_sentence_selects_nothing(key):
    with pytest.raises(Unsettled, match=f"“{key}”"):
        read(KEYED, column=key)


def test_whole_names_win_over_keys():
    assert means(wide("AAA", "Old (BAA-AAA)", "x", "BAA"), column="BAA-AAA") == [3] * 4


def test_shortened_names_keep_every_part_that_differs():
    content = wide(
        *(
            f"Yield on company bonds issued in {place}, {LONG}{rating}, monthly mean of daily data"
            for place in ("Italy", "Spain")
            for rating in ("Baa", "Aaa")
        )
    )
    with pytest.raises(Unsettled) as caught:
        read(content)
    offered = re.findall("“(.*?)”", str(caught.value))
    assert max(map(len, offered)) < 70
    assert [means(content, column=name)[0] for name in offered] == [1, 2, 3, 4]
    said = read(content, column=offered[2])[1]["Column"]
    assert re.match("“[^”]*Spain[^”]*Baa[^”]*”, as you chose", said)
