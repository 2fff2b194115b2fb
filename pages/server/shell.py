"""What surrounds the results: navigation, the control panel, headings and messages."""

from typing import Any

import dash_mantine_components as dmc
from dash import dcc, html
from dash.development.base_component import Component

from components.controls.catalogue import catalogue
from components.controls.panel import companion_panel, panel, shared_switches, what_ifs
from components.controls.toolbar import presenter, toolbar
from components.controls.widgets import control
from components.drawing.render import action, attributes, page_link, shortcut
from components.drawing.theme import FONT
from components.page import Page
from pages.lessons import EXERCISES_ALONE
from pages.server.site import LESSONS, LISTED, MORE, OPTIONS, TABS

TITLE = "Credit Cycles"

_OF_METHOD = ("reading", "origin", "spreads", "match", "start", "spread_noise")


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
            html.Div(id="top"),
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


def _navigation(current: Page | None) -> list[Component]:
    def link(page: Page, children: Any = None, **properties: Any) -> Component:
        here = page is (LESSONS if current is EXERCISES_ALONE else current)
        marked = attributes(aria_current=str(here).lower())
        return page_link(page.path, children or page.name, **marked, **properties)

    groups = [
        html.Div([html.Strong(heading), *(link(page, title=page.summary) for page in pages)])
        for heading, pages in MORE.items()
    ]
    within = any(current in pages for pages in MORE.values())
    summary = html.Summary("More", **attributes(aria_current=str(within).lower()))
    more = html.Details([summary, html.Div(groups)], className="menu more")
    return [*map(link, TABS), more, link(LESSONS, className="aside")]


def _controls(page: Page) -> tuple[list[Component], list[Component]]:
    """Those that ask the page's question, and those that choose how it is measured."""
    own = {name: setting for group in page.options for name, setting in group.declared().items()}
    method = {name: own.pop(name) for name in _OF_METHOD if name in own}
    options = [control(name, setting) for name, setting in own.items()]
    switches = [control(name, setting) for name, setting in method.items()]
    if page.shortcuts:
        buttons = [shortcut(label, changes) for label, changes in page.shortcuts.items()]
        among = switches if page.leads and "match" in method else options
        among.append(html.Div(buttons, className="shortcuts"))
    if not (page.companion or page.instant):
        switches += shared_switches()
    return options, switches


def page_frame(page: Page | None) -> dict[str, Any]:
    """What changes with the page: the children of elements by id, and the classes of the body."""
    slots: dict[str, Any] = {name: [] for name in ("options", "switches", "companion-panel")}
    slots |= {"sections": _navigation(page), "heading": html.H1("Page not found")}
    if page is None:
        return {"title": TITLE, "slots": slots, "classes": []}
    options, switches = _controls(page)
    slots |= {
        "heading": html.Div([html.H1(page.name), html.P(page.summary)], className="title"),
        "options": [
            html.Div(options, className="options"),
            *([page.tool.layout()] if page.tool else []),
        ],
        "switches": switches,
        "companion-panel": companion_panel(page.companion) if page.companion else [],
    }
    what_if = page.draws_what_ifs and not page.companion
    return {
        "title": f"{page.name} · {TITLE}",
        "slots": slots,
        "classes": ["what-ifs"] * what_if
        + ["leads"] * page.leads
        + [f"levers-of-{page.levers}"] * bool(page.levers),
        "everyRule": page.levers == "beliefs",
        "own": list(page.companion.declared()) if page.companion else [],
    }
