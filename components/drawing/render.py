"""Turn blocks into Dash components."""

import json
from collections.abc import Mapping
from typing import Any

from dash import dcc, html
from dash.development.base_component import Component

from components.drawing.blocks import (
    Block,
    Buttons,
    Chart,
    Code,
    Exhibit,
    KeyNumbers,
    Notice,
    Prose,
    Signposts,
    Table,
)
from components.drawing.figures import CONFIG, figure
from components.drawing.glossary import explained
from components.drawing.legend import legend


def attributes(**named: object) -> dict[str, Any]:
    """`aria_label=...` as `{"aria-label": ...}`."""
    return {name.replace("_", "-"): value for name, value in named.items()}


def page_link(path: str, children: Any, **properties: Any) -> Component:
    """A link to another page. The browser adds the current state to it."""
    return html.A(children, href=f".{path}", **attributes(data_page=path), **properties)


def shortcut(label: str, changes: Mapping[str, object], path: str = "") -> Component:
    """A button that changes several settings at once. None restores a default."""
    target = attributes(data_set=json.dumps(changes), data_path=path)
    return html.Button(label, type="button", **target)


def render(block: Block) -> Component:
    match block:
        case Chart():
            children = _chart(block)
        case Table():
            children = _table(block)
        case KeyNumbers():
            children = _key_numbers(block)
        case Prose():
            children = _prose(block)
        case Signposts():
            children = _signposts(block)
        case Buttons():
            children = [shortcut(one.label, one.changes, one.path) for one in block.buttons]
        case Notice():
            children = [html.Span(block.text), shortcut(block.button.label, block.button.changes)]
        case Code():
            children = _code(block)
    return html.Section(
        children, id=f"block-{block.id}", className=f"block {block.kind} {block.width}"
    )


def _footer(exhibit: Exhibit, **forms: str) -> list[Component]:
    """`forms` names the files that it downloads as, by their extension."""
    buttons = [
        html.Button(
            label,
            title=f"Download as {label}",
            **attributes(data_action="download", data_form=form, data_block=exhibit.id),
        )
        for form, label in forms.items()
    ]
    return [
        html.P(explained(exhibit.caption), className="caption"),
        html.P([exhibit.source, html.Span(buttons, className="downloads")], className="source"),
    ]


def _chart(chart: Chart) -> list[Component]:
    graph = dcc.Graph(id=f"graph-{chart.id}", figure=figure(chart), config=CONFIG, responsive=True)  # type: ignore[arg-type]
    described = attributes(aria_label=f"Chart of {chart.y_label} against {chart.x_label}")
    plot = html.Div(
        graph, className="plot drawable" if chart.draws else "plot", role="img", **described
    )
    footer = _footer(chart, svg="SVG", png="PNG", csv="CSV")
    return [html.H2(explained(chart.title)), legend(chart), html.Div([plot, *footer])]


def _table(table: Table) -> list[Component]:
    align = ["amount" if numeric else "" for numeric in table.numeric]

    def row(texts: list[str]) -> Component:
        rest = [html.Td(text, className=side) for text, side in zip(texts, align, strict=True)][1:]
        return html.Tr([html.Th(explained(texts[0]), scope="row"), *rest])

    head = [
        html.Th(explained(name), scope="col", className=side)
        for name, side in zip(table.columns, align, strict=True)
    ]
    grid = html.Div(
        html.Table([html.Thead(html.Tr(head)), html.Tbody([row(texts) for texts in table.texts])]),
        className="scroller",
        tabIndex=0,
        role="group",
        **attributes(aria_label=table.title),
    )
    footer = _footer(table, csv="CSV", tex="LaTeX")
    if table.folded:
        return [html.Details([html.Summary(table.title), grid, *footer])]
    return [html.H2(explained(table.title)), grid, *footer]


def _key_numbers(block: KeyNumbers) -> list[Component]:
    return [
        html.P([html.Span(key.label), html.Strong(key.value), html.Small(key.note)])
        for key in block.numbers
    ]


def _prose(prose: Prose) -> list[Component]:
    def paragraph(text: str, **properties: Any) -> Component:
        return html.P(explained(text, prose.symbols), **properties)

    title = [html.H2(explained(prose.title, prose.symbols))] if prose.title else []
    equation = [paragraph(prose.equation, className="equation")] if prose.equation else []
    fold = [html.Details([html.Summary("Answer"), paragraph(prose.answer)])] if prose.answer else []
    return [*title, *equation, *map(paragraph, prose.paragraphs), *fold]


def _signposts(block: Signposts) -> list[Component]:
    return [
        page_link(post.path, [html.Strong(post.title), html.Span(post.text)])
        for post in block.signposts
    ]


def _code(code: Code) -> list[Component]:
    listings = [
        part for title, text in code.listings.items() for part in (html.P(title), html.Pre(text))
    ]
    return [html.Details([html.Summary(code.title), *listings])]
