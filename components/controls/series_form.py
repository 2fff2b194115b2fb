"""The fold in which a user brings a spread series. The browser hands it the file."""

from collections.abc import Sequence
from typing import Any

import dash_mantine_components as dmc
from dash import dcc, html
from dash.development.base_component import Component

from components.drawing.render import action, attributes, fold, hint, scrolling_table, shortcut
from components.drawing.wording import number
from engine.base.settings import Choice
from engine.readers.findings import WARNING, Findings
from engine.readers.rows import LARGEST_FILE, SLIM_DOWN, TOO_LARGE
from engine.readers.series.options import FileOptions
from engine.readers.series.periods import Period

DECLARED = FileOptions.declared()
FROM_THE_FILE = ("column", "sheet", "date_column")
"""The options whose choices are names in the file."""

_ENCODINGS = {
    "utf-8": "UTF-8",
    "utf-16": "UTF-16",
    "cp1252": "Western European",
    "mac_roman": "Western, old Mac",
    "cp850": "Western, DOS",
    "cp1250": "Central European",
    "cp1251": "Cyrillic",
    "cp1253": "Greek",
    "cp1254": "Turkish",
    "cp932": "Japanese",
    "gb18030": "Chinese, simplified",
    "big5": "Chinese, traditional",
    "cp949": "Korean",
}
_DIGITS = 4  # of a mean in the link: a hundredth of a basis point


def field_id(option: str) -> str:
    return f"upload-{option}"


def menu(choices: dict[str, str]) -> list[dict[str, str]]:
    """The entries of a drop-down list, after one that leaves the choice to the reader."""
    return [{"value": v, "label": label} for v, label in ({"": "Automatic"} | choices).items()]


def _field(option: str) -> Component:
    setting = DECLARED[option]
    shared: dict[str, Any] = {"id": field_id(option), "label": setting.label, "value": ""}
    if option == "windows":
        return dmc.TextInput(
            placeholder="Every year, or such as 2001-2003, 2004-2007",
            debounce=500,
            className="wide",
            **shared,
        )
    if option == "column":
        return dmc.Autocomplete(
            placeholder="Automatic, a name, a country, or A-B", debounce=500, **shared
        )
    choices = dict(setting.options) if isinstance(setting, Choice) else {}
    data: Any = menu(_ENCODINGS if option == "encoding" else choices)
    return dmc.Select(data=data, allowDeselect=False, **shared)


def form() -> Component:
    """The whole fold: the file's source, the options for reading it, and room for the report."""
    pasted = html.Textarea(
        id="upload-text",
        rows=2,
        placeholder="or paste dates and spreads, or drop a file here",
        spellCheck="false",
        **attributes(aria_label="Paste dates and spreads"),
    )
    advice = (
        f"CSV, text, Excel, ods or Stata, up to {LARGEST_FILE // 10**6} MB. The server reads "
        "the file and keeps nothing of it; only the means go into the link."
    )
    column, windows, *others = map(_field, DECLARED)
    yearly = dmc.Checkbox(
        id=field_id("yearly"), label="Year by year", checked=False, className="tick"
    )
    fields = [
        html.Div(row, className="upload-fields") for row in ([column, windows, yearly], others)
    ]
    return fold(
        "Your own crisis: upload or paste a spread series",
        html.Div([action("Choose a file", "upload"), pasted], className="upload-source"),
        hint(advice),
        html.P(id="upload-problem", className="problem", role="alert"),
        html.Div(fields, id="upload-choices", hidden=True),
        html.Div(id="upload-report"),
        dcc.Store("upload-file"),
        id="upload",
        className="upload",
        data_limit=LARGEST_FILE,
        data_refusal=f"{TOO_LARGE}. {SLIM_DOWN}",
    )


def report(name: str, findings: Findings, periods: Sequence[Period]) -> list[Component]:
    """What was read so far and, if reading got to the end, the periods."""
    facts = [
        part for topic, fact in findings.facts.items() for part in (html.Dt(topic), html.Dd(fact))
    ]
    account = html.Div([html.H2(f"What was read from {name}"), html.Dl(facts)])
    doubts = [html.P(doubt, className="doubt")] if (doubt := findings.facts.get(WARNING)) else []
    return [*doubts, *([_periods(periods)] if periods else []), *([account] if facts else [])]


def _periods(periods: Sequence[Period]) -> Component:
    def row(cell: Any, first: str, *rest: str) -> Component:
        return html.Tr([html.Th(first), *(cell(text, className="amount") for text in rest)])

    head = row(html.Th, "Period", "Mean, %", "Observations")
    body = [
        row(html.Td, p.name, number(p.mean, _DIGITS, exact=True), f"{p.observations:,}")
        for p in periods
    ]
    changes = {
        "spreads": ", ".join(str(round(period.mean, _DIGITS)) for period in periods),
        "periods": ",".join(period.name for period in periods),
        "start": "normal",  # nothing is known of the years before
        "episode": None,
    }
    table = scrolling_table("The mean of each period", head, body)
    return html.Div([shortcut(f"Match these {len(periods)} periods", changes), table])
