"""Files as people have them give the clean file's means, and say what was inferred."""

from datetime import date, timedelta

import numpy as np
import pandas as pd
import pytest

from engine.readers.series.dates import readings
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


def test_forty_years_of_days_with_a_year_downloaded_twice():
    days = [date(1961, 1, 1) + timedelta(step) for step in range(14_610)]
    periods, facts = read(text(rows=[(day, day.year % 7 + 1) for day in days + days[:365]]))
    assert [period.mean for period in periods] == [year % 7 + 1 for year in range(1961, 2001)]
    assert "365 exact repeats" in facts["Skipped"]


@pytest.mark.parametrize(
    ("written", "day"),
    [
        *((spelling, "2001-02-15") for spelling in ("H13.2.15", "h13/02/15", "Ｈ１３．２．１５")),
        *(
            (spelling, "2001-02-15")
            for spelling in ("平成13年2月15日", "平13.2.15", "㍻13年2月15日")
        ),
        ("S49.9.24", "1974-09-24"),
        ("S64.1.6", "1989-01-06"),
        ("H1.1.9", "1989-01-09"),
        ("平成元年1月9日", "1989-01-09"),
        ("R元.5.7", "2019-05-07"),
        ("令和２年１２月１日", "2020-12-01"),
        ("R2.10", "2020-10-01"),
        ("H13.2", "2001-02-01"),
        ("令和元年", "2019-01-01"),
        ("T15.12.24", "1926-12-24"),
        ("明治45年7月", "1912-07-01"),
        ("民國97年9月30日", "2008-09-30"),
        ("２００８年９月３０日", "2008-09-30"),
        ("H30/3", "2018-03-01"),
        ("平成30年3月末", "2018-03-01"),
        ("令和元年9月2日（月）", "2019-09-02"),
        ("H2 2008", "2008-07-01"),
        ("H1-08", "2008-01-01"),
        ("T3.08", "2008-07-01"),
    ],
)
def test_the_year_of_an_era(written, day):
    assert [*map(str, readings(written).values())] == [day]


@pytest.mark.parametrize(
    ("heading", "written", "years"),
    [
        ("年", "S63 H元 H2 H3", range(1988, 1992)),
        ("date", "H1.10 H1.12 H2.2 H2.4", range(1989, 1991)),
        ("date", "H1.12 H2.12 H1.13 H2.13", range(2012, 2014)),
    ],
)
def test_the_column_shows_whether_a_letter_is_an_era_or_a_half(heading, written, years):
    periods, _ = read(text(header=(heading, "x"), rows=[(day, 2) for day in written.split()]))
    assert [int(period.name) for period in periods] == [*years]


MINISTRY = """国債金利情報,,,(単位 : %)
基準日,1年,2年,10年
S63.12.28,3.8,-,4.5
S64.1.6,3.9,4.0,4.7
H1.1.9,3.9,4.0,4.9
H2.1.4,6.2,6.1,５．８
,,,
※最新のcsvデータがダウンロードできない場合は、キャッシュを削除してください。,,,
"""


@pytest.mark.parametrize("encoding", ["cp932", "utf-8-sig"])
def test_yields_as_the_ministry_of_finance_writes_them(encoding):
    assert means(MINISTRY.encode(encoding), column="10年") == pytest.approx([4.5, 4.8, 5.8])


@pytest.mark.parametrize("between", ["", ","])
def test_an_eras_year_holds_for_the_months_below_it(between):
    def day(d):
        return f"平成{d.year - 1988}年" * (d.month == 1) + f"{between}{d.month}月"

    assert means(text(day, header=(f"年{between}月", "x"))) == pytest.approx(MEANS)


@pytest.mark.parametrize("corner", ["term", "", "Date", "Zero-coupon yields\nMaturity"])
@pytest.mark.parametrize(
    ("column", "value"), [("2", 3), ("0.50", 1), ("10", 4), ("column 2", 3), ("10-2", 1)]
)
def test_a_heading_that_is_a_number_wins_over_a_position(corner, column, value):
    content = text(value=lambda _: "1,2,3,4", header=(corner, "0.5", "1.0", "2.0", "10"))
    assert means(content, column=column) == [value] * 3
