"""What surrounds the results: navigation, the control panel, headings and messages."""

from collections.abc import Sequence
from typing import Any

import dash_mantine_components as dmc
from dash import dcc, html
from dash.development.base_component import Component

from components.controls.catalogue import catalogue
from components.controls.panel import companion_panel, panel, what_ifs
from components.controls.toolbar import action, presenter, toolbar
from components.controls.widgets import control
from components.drawing.render import attributes, page_link, shortcut
from components.drawing.theme import FONT
from components.page import Page
from pages.server.site import LISTED, OPTIONS, PARTS, SECTIONS

TITLE = "Credit Cycles"


def layout() -> Component:
    status = html.Div(
        [
            html.Progress(id="progress", max="1", value="0", **attributes(aria_label="Progress")),
            html.Span(id="task"),
            action("Cancel", "cancel"),
            action("Run again", "ask"),
        ],
        id="status",
    )
    main = html.Main(
        [
            html.Div(
                [html.P(id="message", role="alert"), html.P(id="done", role="status"), status],
                id="notices",
            ),
            html.Div(id="heading"),
            html.Div(id="warnings", role="status"),
            html.Div(id="lead"),
            html.Div(id="options"),
            what_ifs(),
            html.Div(id="results"),
            html.Details(
                [
                    html.Summary("How this is measured"),
                    html.Div(id="switches"),
                    html.Div(id="method"),
                ],
                id="measured",
            ),
            html.Div(id="further"),
        ],
        id="main",
        tabIndex=-1,
    )
    header = html.Header(
        [
            action("Skip to the results", "skip", className="skip"),
            page_link("/", TITLE, className="brand"),
            html.Nav(id="sections", **attributes(aria_label="Sections")),
            toolbar(),
        ]
    )
    known = dcc.Store(
        "catalogue", data=catalogue(OPTIONS) | {"pages": [page.path for page in LISTED]}
    )
    return dmc.MantineProvider(
        html.Div([header, panel(), main, presenter(), known], id="shell"),
        theme={"fontFamily": FONT, "primaryColor": "dark"},
    )


def _further(page: Page, section: Sequence[Page]) -> list[Component]:
    cards = [
        page_link(other.path, [html.Strong(other.name), html.Span(other.summary)])
        for other in section
        if other is not page
    ]
    return [html.H2("Go deeper"), html.Div(cards, className="signposts")] if cards else []


def page_frame(page: Page | None) -> dict[str, Any]:
    """What changes with the page: the children of elements by id, and the classes of the body."""
    within = {n: page is not None and page in (*s, PARTS.get(n)) for n, s in SECTIONS.items()}
    sections = [
        page_link(section[0].path, name, **attributes(aria_current=str(within[name]).lower()))
        for name, section in SECTIONS.items()
    ]
    if page is None:
        empty = ("options", "switches", "further", "companion-panel")
        slots = {"sections": sections, "heading": html.H1("Page not found")}
        return {"title": TITLE, "slots": slots | {name: [] for name in empty}, "classes": []}
    options = [
        control(name, setting)
        for group in page.options
        for name, setting in group.declared().items()
    ]
    if page.shortcuts:
        buttons = [shortcut(label, changes) for label, changes in page.shortcuts.items()]
        options.append(html.Div(buttons, className="shortcuts"))
    what_if = page.compares and page.departs_from_preset and not page.companion
    return {
        "title": f"{page.name} · {TITLE}",
        "slots": {
            "sections": sections,
            "heading": html.Div([html.H1(page.name), html.P(page.summary)], className="title"),
            "options": [
                html.Div(options, className="options"),
                *([page.tool.layout()] if page.tool else []),
            ],
            "switches": [],
            "further": _further(page, SECTIONS[max(within, key=within.__getitem__)]),
            "companion-panel": companion_panel(page.companion) if page.companion else [],
        },
        "classes": ["what-ifs"] * what_if,
        "everyRule": page.tries_every_rule,
        "own": list(page.companion.declared()) if page.companion else [],
    }
