"""The buttons in the header. The modules in `assets/js` carry them out."""

import dash_mantine_components as dmc
from dash import html
from dash.development.base_component import Component

from components.drawing.render import action, attributes, fold, hint
from components.formats.links import PINS

_THEME = "Switch light and dark"


def toolbar() -> Component:
    named = attributes(aria_label="The scenario's name")
    name = dmc.TextInput(id="pin-name", placeholder="Name", size="xs", **named)
    compare = [
        hint(f"Pin up to {len(PINS)} economies, to draw them on the charts."),
        html.Div([name, action("Pin this economy", "pin")], className="row"),
        html.Ul(id="pins"),
    ]
    page = html.Span("Export this page, with a slider", className="of-page")
    lesson = html.Span("Export this whole lesson", className="of-lesson")
    share = [
        action("Copy the link", "copy"),
        action("Save the scenarios (JSON)", "save"),
        action("Load scenarios…", "load"),
        action([page, lesson, " (HTML)"], "export"),
    ]
    menus = [
        fold(title, html.Div(items), className="menu", id=title.lower())
        for title, items in (("Compare", compare), ("Share", share))
    ]
    theme = action("◐", "theme", title=_THEME, aria_label=_THEME)
    present = action("Present", "present", title="One finding at a time (F)")
    return html.Div([action("Undo", "undo"), theme, present, *menus], id="toolbar")


def presenter() -> Component:
    """The bar of buttons under a slide."""
    return html.Div(
        [
            action("← Back", "back"),
            html.Span(id="slide", role="status"),
            action("Next →", "next"),
            action("Preset (P)", "preset"),
            action("Exit (Esc)", "leave"),
            html.A("Open in Credit Cycles", id="embedded", target="_blank"),
        ],
        id="presenter",
        role="group",
        **attributes(aria_label="Presentation"),
    )
