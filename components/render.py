"""Turn blocks into Dash components."""

from typing import Any

from dash import dcc, html
from dash.development.base_component import Component

from components.blocks import Block, Chart, Exhibit, KeyNumbers, Prose, Signposts, Table
from components.figures import CONFIG, figure
from components.legend import legend


def attributes(**named: object) -> dict[str, Any]:
    """`aria_label=...` as `{"aria-label": ...}`."""
    return {name.replace("_", "-"): value for name, value in named.items()}


def page_link(path: str, children: Any, **properties: Any) -> Component:
    """A link to another page. The browser adds the current state to it."""
    return html.A(children, href=f".{path}", **attributes(data_page=path), **properties)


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
    return html.Section(
        children, id=f"block-{block.id}", className=f"block {block.kind} {block.width}"
    )


def _footer(exhibit: Exhibit) -> list[Component]:
    return [
        html.P(exhibit.caption, className="caption"),
        html.P(exhibit.source, className="source"),
    ]


def _chart(chart: Chart) -> list[Component]:
    graph = dcc.Graph(id=f"graph-{chart.id}", figure=figure(chart), config=CONFIG, responsive=True)  # type: ignore[arg-type]
    described = attributes(aria_label=f"Chart of {chart.y_label} against {chart.x_label}")
    plot = html.Div(graph, className="plot", role="img", **described)
    return [html.H2(chart.title), legend(chart), html.Div([plot, *_footer(chart)])]


def _table(table: Table) -> list[Component]:
    align = ["amount" if numeric else "" for numeric in table.numeric]

    def row(texts: list[str]) -> Component:
        rest = [html.Td(text, className=side) for text, side in zip(texts, align, strict=True)][1:]
        return html.Tr([html.Th(texts[0], scope="row"), *rest])

    head = [
        html.Th(name, scope="col", className=side)
        for name, side in zip(table.columns, align, strict=True)
    ]
    grid = html.Div(
        html.Table([html.Thead(html.Tr(head)), html.Tbody([row(texts) for texts in table.texts])]),
        className="scroller",
        tabIndex=0,
        role="group",
        **attributes(aria_label=table.title),
    )
    if table.folded:
        return [html.Details([html.Summary(table.title), grid, *_footer(table)])]
    return [html.H2(table.title), grid, *_footer(table)]


def _key_numbers(block: KeyNumbers) -> list[Component]:
    return [
        html.P([html.Span(key.label), html.Strong(key.value), html.Small(key.note)])
        for key in block.numbers
    ]


def _prose(prose: Prose) -> list[Component]:
    title = [html.H2(prose.title)] if prose.title else []
    equation = [html.P(prose.equation, className="equation")] if prose.equation else []
    return [*title, *equation, *(html.P(text) for text in prose.paragraphs)]


def _signposts(block: Signposts) -> list[Component]:
    return [
        page_link(post.path, [html.Strong(post.title), html.Span(post.text)])
        for post in block.signposts
    ]
