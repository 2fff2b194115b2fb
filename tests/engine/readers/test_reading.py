"""Files as people have them give the clean file's means, and say what was inferred."""

from datetime import date, timedelta

import numpy as np
import pandas as pd
import pytest

from tests.engine.readers.support import MEANS, MONTHLY, means, read, text, workbook

CLEAN = text()
SHEET = [("date", "x"), *MONTHLY]
GERMAN = "Jan Feb Mär Apr Mai Jun Jul Aug Sep Okt Nov Dez"


def comma(value):
    return str(value).replace(".", ",")


def bp(value):
    return f"{100 * value:.0f}"


FILES = {  # each file, and something that the account of it must say
    "clean": (CLEAN, "Monthly, 2001-01-01 to 2003-12-01"),
    "no header": (text(header=()), "with no header"),
    "newest first": (text(rows=MONTHLY[::-1]), "36 dated rows"),
    "old Mac lines": (CLEAN.replace("\n", "\r"), "36 dated rows"),
    "empty rows": (CLEAN.replace("\n", "\r\n,\r\n\r\n"), "36 dated rows"),
    "title and footer": (f"Spreads, US\n\n{CLEAN}Mean,2.98\n", "line 40 “Mean 2.98”"),
    "dated title": (f"Updated:,2024-05-01\n{CLEAN}", "header on line 2"),
    "repeated": (CLEAN + CLEAN, "36 exact repeats"),
    "mark": (CLEAN.encode("utf-8-sig"), "UTF-8"),
    "UTF-16": (text(separator="\t").encode("utf-16"), "UTF-16"),
    "UTF-16 with no mark": (CLEAN.encode("utf-16-be"), "UTF-16-BE"),
    "UTF-32": (CLEAN.encode("utf-32"), "UTF-32"),
    "code page": (text(header=("date", "écart")).encode("cp1252"), "“écart”"),
    "semicolons": (text(value=comma, separator=";"), "Decimal comma"),
    "quoted commas": (text(value=lambda v: f'"{comma(v)}"'), "Decimal comma"),
    "spaces": (text(value=comma, separator=" "), "by spaces"),
    "aligned": (text("{:%b %Y}".format, separator="   ", header=("date", "Baa gap")), "“Baa gap”"),
    "percent signs": (text(value="{} %".format), "Percent, where the cells say so"),
    "bp by size": (text(value=bp), "Basis points, inferred"),
    "bp in header": (text(value=bp, header=("date", "oas_bps")), "as “oas_bps” says"),
    "bp in title": ("In basis points\n" + text(value=bp), "as “In basis points” says"),
    "row of units": (text(value=bp, header=("date", "x\n", "bp")), "Basis points, as “bp” says"),
    "day first": (text("{:%d/%m/%Y}".format), "Day first, since only that spaces"),
    "month first": (text("{:%m/%d/%Y}".format), "Month first, since only that spaces"),
    "mid-month": (text("{:15.%m.%Y}".format), "Day first, as line 2 shows"),
    "short years": (text("{:%d-%b-%y}".format), "“01-Jan-01” is 2001-01-01"),
    "German": (text(lambda d: f"{GERMAN.split()[d.month - 1]} {d.year}"), "Monthly"),
    "serials": (text(lambda d: str((d - date(1899, 12, 30)).days)), "as in Excel"),
    "year and month": (
        text(lambda d: f"{d.year},{d.month}", header=("Year", "Month", "x")),
        "From “Year”, “Month”",
    ),
    "vintage column": (text("2024-05-01,{}".format, header=("as of", "day", "x")), "From “day”"),
    "bars": (text("{:%b %d, %Y}".format, comma, "|"), "by bars"),
    "row numbers": (text("7,{}".format, header=("", "date", "x")), "numbers and a name"),
    "annual": (text(rows=zip((2001, 2002, 2003), MEANS, strict=True)), "Annual"),
    "xlsx": (workbook(README=[("Made", date(2024, 5, 1))], Monthly=SHEET), "sheet “Monthly”"),
    "xlsx percent": (workbook("0.00%", S=[(d, v / 100) for d, v in MONTHLY]), "Percent, where"),
    "xlsx literal %": (workbook('0.00"%"', S=SHEET), "Percent, where"),
}


@pytest.mark.parametrize("name", FILES)
def test_a_file_gives_the_clean_means_and_an_account(name):
    content, said = FILES[name]
    periods, facts = read(content)
    assert [period.mean for period in periods] == pytest.approx(MEANS)
    assert [period.name for period in periods] == ["2001", "2002", "2003"]
    assert said in " ".join(facts.values())


@pytest.mark.parametrize(
    "spelling",
    [
        *("%Y-%m", "%Y/%m/%d", "%Y%m%d", "%Y%m", "%YM%m", "%Y:%m", "%Y.%m", "%m/%Y", "%m.%Y"),
        *("%b%Y", "%b-%y", "%B %Y", "%d%b%Y", '"%a, %B 1st, %Y"', "%Y年%m月%d日", "%m/%d/%y"),
        *("%Y-%m-%d 00:00:00", "%Y-%m-%dT00:00:00.000+01:00", "%m/%d/%Y 12:00 AM"),
    ],
)
def test_spellings_of_dates(spelling):
    periods, facts = read(text(lambda day: day.strftime(spelling)))
    assert [period.mean for period in periods] == pytest.approx(MEANS)
    assert "Monthly, 2001-01-01 to 2003-12-01" in facts["Dates"]


@pytest.mark.parametrize("spelling", ["{y}Q{q}", "{y}-Q{q}", "Q{q} {y}", "{q}Q{y}", "{y}.{part}"])
def test_spellings_of_quarters(spelling):
    def day(d):
        return spelling.format(y=d.year, q=d.month // 3 + 1, part=25 * (d.month // 3))

    periods, facts = read(text(day, rows=MONTHLY[::3]))
    assert [period.mean for period in periods] == pytest.approx([3.055, 1.555, 4.305])
    assert "Quarterly" in facts["Dates"]


@pytest.mark.parametrize(("header", "gap"), [("DATE", "."), ("observation_date", "")])
def test_a_daily_download_with_gaps_agrees_with_pandas(header, gap):
    days = pd.bdate_range("2001-01-01", "2004-03-31")
    series = pd.Series(np.random.default_rng(0).uniform(1, 5, len(days)).round(2), days)
    series.iloc[::30] = np.nan
    content = series.to_csv(index_label=header, header=["BAA10Y"], na_rep=gap)
    periods, facts = read(content, windows="2001-02, 2003–2004")

    years = series.groupby(days.year).agg(["mean", "count"])
    assert [period.mean for period in periods] == pytest.approx(
        [years["mean"][:2].mean(), years["mean"][2:].mean()]
    )
    assert periods[1].observations == years["count"][2:].sum()
    assert facts["Gaps"].startswith(f"{series.isna().sum()} rows with no value")
    assert facts["Incomplete years"].startswith(f"2004 has {years['count'][2004]} observations.")


def test_year_by_year_within_windows():
    periods, facts = read(CLEAN, windows="2002-2003", yearly=True)
    assert [(period.name, period.observations) for period in periods] == [
        ("2002", 12),
        ("2003", 12),
    ]
    assert "Incomplete years" not in facts
    assert "between the windows: 2002" in read(CLEAN, windows="2001,2003")[1]["Periods"]


def test_a_date_order_that_cannot_change_the_means_is_stated_and_not_asked_for():
    periods, facts = read("date,x\n01/02/2001,3\n01/02/2002,4\n")
    assert [period.mean for period in periods] == [3, 4]
    assert "the other order is possible" in facts["Dates"]


def test_a_chosen_unit_overrules_the_header():
    assert means(text(header=("date", "x (%)")), unit="bp") == pytest.approx(np.divide(MEANS, 100))


def test_two_centuries_of_days():
    days = [date(1801, 1, 1) + timedelta(step) for step in range(73_048)]
    assert means(text(rows=[(day, day.year % 7 + 1) for day in days])) == [
        year % 7 + 1 for year in range(1801, 2001)
    ]
