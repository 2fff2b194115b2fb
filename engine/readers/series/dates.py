"""Every date that one cell could mean. A period stands for its first day.

pandas and dateutil settle on one reading without saying so, which is why they are not used.
"""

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

_ISO = re.compile(r"([0-9]{4})-([0-9]{2})-([0-9]{2})")
_TIME = re.compile(
    r"(?:t|,? (?:at )?)\d\d?:\d\d(?::\d\d(?:[.,]\d+)?)? ?(?:[ap]\.?m\.?)? ?[a-z]{0,4} ?"
    r"(?:[+-]\d\d:?(?:\d\d)?)?$|(?<=\d{8})t\d{4,6}z?$"
)
_FILLER = re.compile(
    r"^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\b|(?<=\d)(?:st|nd|rd|th|er)\b|\b(?:of|de)\b|[年月日]"
    r"|\[yr\d{4}]"
)
_NUMERAL = re.compile(r"(\d{4})(?:[.,](\d+))?|(\d{5})(?:\.\d+)?|(\d{4})(\d\d)(\d\d)?")
_MONTHS_IN = {"m": 1, "q": 3, "t": 3, "h": 6, "s": 6}  # 2008M09, 2008Q3, 2008-T3, 2008H2
_ROMAN = ("i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix", "x", "xi", "xii")
_YEARS = range(1600, 2300)
_SPREADSHEET_EPOCH = date(1899, 12, 30)


def is_serial(text: str) -> bool:
    """Whether this is a spreadsheet's count of days, as 39706 is for 15 September 2008."""
    return bool(re.fullmatch(r"[1-6]\d{4}(\.\d+)?", text))


def are_quarter_codes(texts: Iterable[str]) -> bool:
    """Whether a column writes 2008Q3 as 20083, which alone would be a day in 1954."""
    codes = {text for text in texts if is_serial(text)}
    return len(codes) > 2 and all(re.fullmatch(r"(18|19|20)\d\d[1-4]", code) for code in codes)


def readings(text: str) -> Readings | None:
    """None if the text is not spelt like a date; empty if it is, but there is no such day."""
    if found := _ISO.fullmatch(text):
        return _days({ANY: found.groups()})
    if not 4 <= len(text) <= 60 or not re.search(r"\d", text):
        return None
    letters = unicodedata.normalize("NFKD", text.lower())
    text = "".join(char for char in letters if not unicodedata.combining(char))
    text = _FILLER.sub("/", _TIME.sub("", re.sub("[‐-―−]", "-", text))).strip("/, ")
    text = re.sub(r"quarter|quartal|qtr|trimestre|trim", "q", text).replace("week", "w")
    if not re.fullmatch(r"[a-z0-9][a-z0-9 ./:,'_-]*", text):
        return None
    if found := _NUMERAL.fullmatch(text):
        return _numeral(text, *found.groups())
    if re.fullmatch(r"\d+(,\d+|\.\d+| \d+)?", text) and not re.fullmatch(
        r"\d\d\.(19|20)\d\d", text
    ):
        return None
    parts = re.findall(r"[a-z]+|\d+", text)
    numbers = [str(_ROMAN.index(part) + 1) if part in _ROMAN else part for part in parts]
    if len(parts) == 2 and {*parts} & {*_ROMAN[:4]}:  # beside a year alone, I to IV are quarters
        numbers.insert(numbers[0] == parts[0], "q")
    return _spelt(numbers)


def is_part_of_a_year(text: str) -> bool:
    """As Jan, Q3, III and M09 are. An empty cell is not, nor a word that dates ignore, like DE."""
    return (
        bool(re.search("[a-z]", _FILLER.sub("", text.lower())))
        and not text[:1].isdigit()
        and not readings(text)
        and bool(readings(f"2000 {text}"))
    )


def grain(text: str) -> str:
    """Whether a date names a "year", a "quarter", or something "finer"."""
    if re.fullmatch(r"\d{4}([.,]\d+)?", text):
        return "year"
    words = set(re.findall(r"[a-z]+", _TIME.sub("", text.lower())))
    return "quarter" if words & {"q", "t", "quarter", "qtr", *_ROMAN[:4]} else "finer"


def _numeral(text: str, *groups: str | None) -> Readings | None:
    year, fraction, serial, long_year, month, day = groups
    if serial:
        return {ANY: _SPREADSHEET_EPOCH + timedelta(int(serial))} if is_serial(text) else None
    if int(year or long_year or 0) not in _YEARS:
        return None
    if long_year:
        return _days({ANY: (long_year, month or 1, day or 1)})
    if fraction and len(fraction) == 2 and 1 <= int(fraction) <= 12:
        return _days({ANY: (text[:4], fraction, 1)})
    return {ANY: date(int(text[:4]), 1, 1) + timedelta(int(365 * float(f"0.{fraction or 0}")))}


def _spelt(parts: list[str]) -> Readings | None:
    """In a shape, Y has four digits, n has one or two, M names a month and P a kind of period."""

    def kind(part: str) -> str:
        if part.isdigit():
            return {1: "n", 2: "n", 4: "Y"}.get(len(part), "?")
        return "M" if part in MONTHS else "P" if part in _MONTHS_IN else "W" if part == "w" else "?"

    def period(year: str, letter: str, number: str) -> Readings:
        return _days({ANY: (year, (int(number) - 1) * _MONTHS_IN[letter] + 1, 1)})

    if len(parts) not in (2, 3) and parts[1:2] != ["w"]:
        return None
    a, b, c = (*parts, "")[:3]
    match "".join(map(kind, parts)):
        case "Yn" | "YM":
            return _days({ANY: (a, b, 1)})
        case "nY" | "MY":
            return _days({ANY: (b, a, 1)})
        case "Mn" if len(b) == 2:
            return _days({ANY: (b, a, 1)})
        case "nM" if len(a) == 2:
            return _days({ANY: (a, b, 1)})
        case "Ynn" | "YMn":
            return _days({ANY: (a, b, c)})
        case "nMY":
            return _days({ANY: (c, b, a)})
        case "MnY" | "Mnn":
            return _days({ANY: (c, a, b)})
        case "nnY":
            return _days({"dmy": (c, b, a), "mdy": (c, a, b)})
        case "nMn":  # with the month in words, "month first" can only mean that the year is last
            return _days({"dmy": (c, b, a), "mdy": (c, b, a), "ymd": (a, b, c)})
        case "nnn":
            return _days({"dmy": (c, b, a), "mdy": (c, a, b), "ymd": (a, b, c)})
        case "YWn" | "YWnn" | "WnY":
            year, week = (c, b) if a == "w" else (a, c)
            try:  # a week's Thursday lies in its own year
                return {ANY: date.fromisocalendar(int(year), int(week), 4)}
            except ValueError:
                return {}
        case "YnP":
            return period(a, c, b)
        case "YPn":
            return period(a, b, c)
        case "PnY" | "Pnn":
            return period(c, a, b)
        case "nPY" | "nPn":
            return period(c, b, a) if len(a) == 1 else period(a, b, c)
    return None


def _days(candidates: dict[str, tuple[str | int, ...]]) -> Readings:
    found = {}
    for order, (year, month, day) in candidates.items():
        full = int(year)
        if len(str(year)) == 2:
            full += 2000 if 2000 + full <= date.today().year else 1900
        try:
            found[order] = date(full, MONTHS.get(str(month)) or int(month), int(day))
        except ValueError:
            continue
    return {order: day for order, day in found.items() if day.year >= 1000}
