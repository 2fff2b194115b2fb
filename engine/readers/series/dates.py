"""Every date that one cell could mean. A period stands for its first day.

pandas and dateutil settle on one reading without saying so, which is why they are not used.
"""

import contextlib
import re
import unicodedata
from collections.abc import Iterable
from datetime import date, timedelta

Readings = dict[str, date]
"""By the order of day, month and year that gives each; under ANY if order plays no part."""

ANY = ""

_MONTH_NAMES = (  # English, German, French, Spanish, Italian, Portuguese and Dutch
    "january januar janner janvier enero gennaio janeiro januari",
    "february februar fevrier febrero febbraio fevereiro februari",
    "march marz maerz mrz mars marzo marco maart mrt",
    "april avril abril aprile",
    "may mai mayo maggio maio mei",
    "june juni juin junio giugno junho",
    "july juli juillet julio luglio julho",
    "august aout agosto augustus",
    "september septembre septiembre settembre setembro",
    "october oktober octobre octubre ottobre outubro",
    "november novembre noviembre novembro",
    "december dezember decembre diciembre dicembre dezembro",
)
MONTHS = {
    name[:length]: month
    for month, names in enumerate(_MONTH_NAMES, 1)
    for name in names.split()
    for length in (3, 4, 5, None)
    if name[:length] != "jui"
}

_ERAS = {  # the year before each era's first: those of Japan, and the Republic of China's
    name: year
    for names, year in (
        ("明治 明 m", 1867),
        ("大正 大 t", 1911),
        ("昭和 昭 s", 1925),
        ("平成 平 h", 1988),
        ("令和 令 r", 2018),
        ("民國 民国", 1911),
    )
    for name in names.split()
}
_ERA_YEAR = re.compile(rf"({'|'.join(_ERAS)})\.? ?(元|\d{{1,3}})(?!\d)")
# A letter is an era only before more of a date, because H1 and T3-08 are parts of a year.
_AFTER_A_LETTER = re.compile(r" ?年|[./-] ?\d\d?[./-] ?\d\d?\b|(?<=元)")

_SHAPES = {
    # In a shape, a digit is the length of a number, M a month's name, P the letter of a kind of
    # period, and W that of a week. Under each order, the parts are then the year, month and day,
    # or the kind of period and its number.
    "4[12M]|2M": {ANY: "ym"},
    "[12M]4|M2": {ANY: "my"},
    "4[12M][12]": {ANY: "ymd"},
    "[12]M4": {ANY: "dmy"},
    "M[12][124]": {ANY: "mdy"},
    "[12][12]4": {"dmy": "dmy", "mdy": "mdy"},
    "[12]M[12]": {"dmy": "dmy", "mdy": "dmy", "ymd": "ymd"},  # "month first" puts the year last
    "[12][12][12]": {"dmy": "dmy", "mdy": "mdy", "ymd": "ymd"},
    "4[12]P": {ANY: "ynk"},
    "[24]P[12]|4W[12][12]?": {ANY: "ykn"},
    "P[12][124]|W[12]4": {ANY: "kny"},
    "[12]P4|1P[12]": {ANY: "nky"},
}
_ISO = re.compile(r"[12][0-9]{3}-[01][0-9]-[0-3][0-9]")
_LIKE_A_DAY = re.compile(r"\d{1,4}([-/.])\w{1,3}\1\d{1,4}([ T][\d:]+)?|[12]\d{7}")
_TIME = re.compile(
    r"(?:t|,? (?:at )?)\d\d?:\d\d(?::\d\d(?:[.,]\d+)?)? ?(?:[ap]\.?m\.?)? ?[a-z]{0,4} ?"
    r"(?:[+-]\d\d:?(?:\d\d)?)?$|(?<=\d{8})t\d{4,6}z?$"
)
_FILLER = re.compile(
    r"^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\b|(?<=\d)(?:st|nd|rd|th|er)\b|\b(?:of|de)\b|[年月日末]"
    r"|\[yr\d{4}]|\([月火水木金土日]\)"
)
_MONTHS_IN = {"m": 1, "q": 3, "t": 3, "h": 6, "s": 6}  # 2008M09, 2008Q3, 2008-T3, 2008H2
_ROMAN = ("i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix", "x", "xi", "xii")
_SPREADSHEET_EPOCH = date(1899, 12, 30)


def is_serial(text: str) -> bool:
    """Whether this is a spreadsheet's count of days, as 39706 is for 15 September 2008."""
    return bool(re.fullmatch(r"[1-6]\d{4}(\.\d+)?", text))


def are_quarter_codes(texts: Iterable[str]) -> bool:
    """Whether a column writes 2008Q3 as 20083, which alone would be a day in 1954."""
    codes = {text for text in texts if is_serial(text)}
    return len(codes) > 2 and all(re.fullmatch(r"(18|19|20)\d\d[1-4]", code) for code in codes)


def plain(text: str) -> str:
    """A date in small letters and ASCII digits, without accents or a time, and with no era."""
    text = text.lower()
    if not text.isascii():
        letters = unicodedata.normalize("NFKD", re.sub("[‐-―−]", "-", text))
        text = "".join(char for char in letters if not unicodedata.combining(char))
    era = _ERA_YEAR.match(text)
    if era and (not era[1].isascii() or _AFTER_A_LETTER.match(text, era.end())):
        year = _ERAS[era[1]] + int(era[2].replace("元", "1"))
        text = f"{year}{text[era.end() :].replace('.', '/')}"
    return _FILLER.sub("/", _TIME.sub("", text)).strip("/, ")


def is_date(text: str) -> bool:
    """Whether a text is spelt like a date. This is quicker than to read it."""
    return bool(_LIKE_A_DAY.fullmatch(text)) or readings(text) is not None


def readings(text: str) -> Readings | None:
    """None if the text is not spelt like a date; empty if it is, but there is no such day."""
    if _ISO.fullmatch(text):
        return _days(text.split("-"), {ANY: "ymd"})
    if not 4 <= len(text.encode(errors="replace")) <= 70 or not re.search(r"[\d元]", text):
        return None
    text = re.sub(r"quarter|quartal|qtr|trimestre|trim", "q", plain(text)).replace("week", "w")
    if not re.fullmatch(r"[a-z0-9][a-z0-9 ./:,'_-]*", text):
        return None
    if re.fullmatch(r"(?!\d\d\.(19|20)\d\d$)\d+([., ]\d+)?", text):
        return _numeral(text)
    words = re.findall(r"[a-z]+|\d+", text)
    if re.fullmatch(r"[hsr]\d\d?[./] ?\d\d?", text):  # H2.10 is in 1990, or half of 2010
        halves = {"dmy": "kny", "mdy": "kny"} if words[0] != "r" and len(words[2]) == 2 else {}
        year = str(_ERAS[words[0]] + int(words[1]))
        return _days(words, halves) | _days([year, words[2]], {"ymd": "ym"})
    parts = [str(_ROMAN.index(word) + 1) if word in _ROMAN else word for word in words]
    if len(words) == 2 and {*words} & {*_ROMAN[:4]}:  # beside a year alone, I to IV are quarters
        parts.insert(parts[0] == words[0], "q")
    shape = "".join(map(_kind, parts))
    orders = next((found for known, found in _SHAPES.items() if re.fullmatch(known, shape)), None)
    return _days(parts, orders) if orders else None


def is_part_of_a_year(text: str) -> bool:
    """As Jan, Q3, III, M09 and 9月 are. A word that dates ignore, such as DE, is not."""
    return bool(
        (text.endswith("月") or (not text[:1].isdigit() and re.search("[a-z]", plain(text))))
        and not readings(text)
        and readings(f"2000/{text}")
    )


def frequency(text: str) -> str:
    """Whether a date names a "year", a "quarter", or something "finer"."""
    if _ISO.fullmatch(text):
        return "finer"
    if re.fullmatch(r"\d{4}([.,]\d+)?", text := plain(text)):
        return "year"
    words = set(re.findall(r"[a-z]+", text))
    return "quarter" if words & {"q", "t", "quarter", "qtr", *_ROMAN[:4]} else "finer"


def _numeral(text: str) -> Readings | None:
    """A date that is one number, such as 39706, 20080915, 2008.09 or 2008.5."""
    if is_serial(text):
        return {ANY: _SPREADSHEET_EPOCH + timedelta(int(text[:5]))}
    year, rest = text[:4], text[4:]
    if not (len(year) == 4 and year.isdigit() and 1600 <= int(year) < 2300):
        return None
    if re.fullmatch(r"\d\d(\d\d)?|[.,](0[1-9]|1[012])", rest):
        return _days([year, *re.findall(r"\d\d", rest)], {ANY: "ymd"})
    if re.fullmatch(r"([.,]\d+)?", rest):
        return {ANY: date(int(year), 1, 1) + timedelta(int(365 * float(f"0.{rest[1:]}")))}
    return None


def _kind(part: str) -> str:
    if part.isdigit():
        return str(min(len(part), 9))
    return "M" if part in MONTHS else "P" if part in _MONTHS_IN else "W" if part == "w" else "?"


def _days(parts: list[str], orders: dict[str, str]) -> Readings:
    found = {}
    for order, roles in orders.items():
        with contextlib.suppress(ValueError):
            found[order] = _day(**dict(zip(roles, parts, strict=False)))
    return {order: day for order, day in found.items() if day.year >= 1000}


def _day(y: str, m: str = "1", d: str = "1", k: str = "", n: str = "") -> date:
    """From a year with its month and day, or with a kind of period and its number."""
    year = int(y)
    if len(y) == 2:
        year += 2000 if 2000 + year <= date.today().year else 1900
    if k == "w":
        return date.fromisocalendar(year, int(n), 4)  # a week's Thursday lies in its own year
    return date(year, (int(n) - 1) * _MONTHS_IN[k] + 1 if k else MONTHS.get(m) or int(m), int(d))
