"""What surrounds the results: navigation, the control panel, headings and messages."""

from typing import Any

import dash_mantine_components as dmc
from dash import dcc, html
from dash.development.base_component import Component

from components.controls.panel import catalogue, companion_panel, panel
from components.controls.toolbar import action, presenter, toolbar
from components.controls.widgets import control
from components.drawing.render import attributes, page_link, shortcut
from components.drawing.theme import FONT
from components.page import Page
from pages.server.site import OPTIONS, PAGES, SECTIONS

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
            html.Div(id="results"),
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
    known = dcc.Store("catalogue", data=catalogue(OPTIONS) | {"pages": list(PAGES)})
    return dmc.MantineProvider(
        html.Div([header, panel(), main, presenter(), known], id="shell"),
        theme={"fontFamily": FONT, "primaryColor": "dark"},
    )


def _tab(label: str, path: str, *, current: bool) -> Component:
    return page_link(path, label, **attributes(aria_current=str(current).lower()))


def page_frame(page: Page | None) -> dict[str, Any]:
    """The parts of the shell that change with the page."""
    sections = [
        _tab(name, members[0].path, current=page in members) for name, members in SECTIONS.items()
    ]
    if page is None:
        return {"title": TITLE, "sections": sections, "heading": html.H1("Page not found")}
    options = [
        control(name, setting)
        for group in page.options
        for name, setting in group.declared().items()
    ]
    if page.shortcuts:
        buttons = [shortcut(label, changes) for label, changes in page.shortcuts.items()]
        options.append(html.Div(buttons, className="shortcuts"))
    siblings = next(members for members in SECTIONS.values() if page in members)
    tabs = [_tab(other.name, other.path, current=other is page) for other in siblings]
    heading = [
        html.Nav(tabs if len(tabs) > 1 else [], id="tabs", **attributes(aria_label="Pages")),
        html.Div([html.H1(page.name), html.P(page.summary)], className="title"),
        html.Div(options, className="options"),
        *([page.tool.layout()] if page.tool else []),
    ]
    return {
        "title": f"{page.name} · {TITLE}",
        "sections": sections,
        "heading": heading,
        "instant": page.instant,
        "everyRule": page.tries_every_rule,
        "panel": companion_panel(page.companion) if page.companion else [],
        "own": list(page.companion.declared()) if page.companion else [],
    }
