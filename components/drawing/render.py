"""Turn blocks into Dash components."""

import json
from collections.abc import Callable, Mapping
from typing import Any

from dash import dcc, html
from dash.development.base_component import Component

from components.drawing import blocks
from components.drawing.figures import CONFIG, figure
from components.drawing.glossary import explained
from components.drawing.legend import legend
from components.drawing.maths import Formula, mathml, pieces
from components.drawing.theme import STYLES
from components.drawing.wording import number, signed


def attributes(**named: object) -> dict[str, Any]:
    """`aria_label=...` as `{"aria-label": ...}`."""
    return {name.replace("_", "-"): value for name, value in named.items()}


def page_link(path: str, children: Any, **properties: Any) -> Component:
    """A link to another page. The browser adds the current state to it."""
    return html.A(children, href=f".{path}", **attributes(data_page=path), **properties)


def shortcut(
    label: Any, changes: Mapping[str, object], path: str = "", **properties: Any
) -> Component:
    """A button that changes several settings at once. None restores a default."""
    target = attributes(data_set=json.dumps(changes), data_path=path)
    return html.Button(label, type="button", **target, **properties)


def action(label: Any, name: str, **named: object) -> Component:
    """A button that runs the scripts' action of that `name`. It has the `named` attributes."""
    return html.Button(label, type="button", **attributes(data_action=name, **named))


def fold(title: str, *children: Component, **named: object) -> Component:
    """`children`, hidden under `title` until that is pressed."""
    return html.Details([html.Summary(title), *children], **attributes(**named))


def hint(text: Any, **named: object) -> Component:
    """A line of advice beside a control."""
    return html.P(text, className="hint", **attributes(**named))


def scrolling_table(label: str, head: Component, body: list[Component]) -> Component:
    """A table of these rows, which the keyboard can scroll if it is wider than its place."""
    table, named = html.Table([html.Thead(head), html.Tbody(body)]), attributes(aria_label=label)
    return html.Div(table, className="scroller", tabIndex=0, role="group", **named)


def _typeset(text: str, plain: Callable[[str], Any] = str) -> Any:
    """`plain` draws the words. Dash has no MathML, so assets/js/page/maths.js puts that in."""

    def drawn(piece: str | Formula) -> list[Any]:
        if isinstance(piece, str):
            return parts if isinstance(parts := plain(piece), list) else [parts]
        look = "maths displayed" if piece.displayed else "maths"
        markup = attributes(data_mathml=mathml(piece))
        # No words are drawn in this tag, so React never reuses one with its formula still inside.
        return [html.Data(className=look, **markup)]

    found = list(pieces(text))
    return [part for piece in found for part in drawn(piece)] if found[1:] else plain(text)


def _button(button: blocks.Button, *, maths: bool = False) -> Component:
    label = _typeset(button.label) if maths else button.label
    return shortcut(label, button.changes, button.path, **attributes(data_key=button.key))


def render(block: blocks.Block) -> Component:
    """The section of the page that shows one block."""
    match block:
        case blocks.Chart():
            children = _chart(block)
        case blocks.Table():
            children = _table(block)
        case blocks.KeyNumbers():
            children = _key_numbers(block)
        case blocks.Prose():
            children = _prose(block)
        case blocks.Why():
            children = _why(block)
        case blocks.Flow():
            children = _flow(block)
        case blocks.Formulas():
            children = _formulas(block)
        case blocks.Buttons():
            children = [*map(_button, block.buttons)]
        case blocks.Notice():
            children = [html.Span(block.text), shortcut(block.button.label, block.button.changes)]
        case blocks.Code():
            children = _code(block)
    return html.Section(
        children,
        id=f"block-{block.id}",
        className=f"block {block.kind} {block.width}",
        **attributes(
            data_region=block.region, data_slide=block.id if block.is_finding else block.joins
        ),
    )


def _footer(exhibit: blocks.Exhibit, **forms: str) -> Component:
    """`forms` names the files that it downloads as, by their extension."""
    buttons = [
        action(label, "download", data_form=form, data_block=exhibit.id)
        for form, label in forms.items()
    ]
    export = fold("Export", html.Div(buttons), className="menu downloads")
    method: list[Any] = [" ", action("How this is measured", "open", data_target="measured")]
    source = html.P([exhibit.source, *method * (exhibit.region == "lead")], className="source")
    return html.Div([source, export], className="foot")


def _caption(exhibit: blocks.Exhibit) -> Component:
    return html.P(explained(exhibit.caption), className="caption")


def _chart(chart: blocks.Chart) -> list[Component]:
    """A page's first chart has its caption under the title, and the others under the plot."""
    graph = dcc.Graph(id=f"graph-{chart.id}", figure=figure(chart), config=CONFIG, responsive=True)  # type: ignore[arg-type]
    names = ", ".join(series.caption for series in chart.series if series.name)
    described = attributes(aria_label=f"Chart of {chart.y_label} against {chart.x_label}: {names}")
    plot = html.Div(
        graph, className="plot drawable" if chart.draws else "plot", role="img", **described
    )
    quantity = html.Div([html.P(explained(chart.y_label)), legend(chart)], className="quantity")
    heading = [html.Small(chart.heading)] if chart.heading else []
    title = html.H2([*heading, html.Span(explained(chart.title))])
    picture = html.Div([quantity, plot], className="picture")
    footer = _footer(
        chart,
        png="Slide (PNG)",
        svg="Slide (SVG)",
        pdf="Slide (PDF)",
        csv="Data (CSV)",
        embed="Copy the HTML to embed it",
    )
    if chart.region == "lead":
        return [title, _caption(chart), picture, footer]
    return [title, picture, html.Div([_caption(chart), footer], className="below"), _unfold(chart)]


def _unfold(exhibit: blocks.Exhibit) -> Component:
    """On a phone, exhibits far down the page show their title and this."""
    return action("Show", "unfold", className="unfold", aria_label=f"Show: {exhibit.title}")


def _table(table: blocks.Table) -> list[Component]:
    align = ["amount" if numeric else "" for numeric in table.numeric]

    def content(cell: blocks.Amount | blocks.Link | str) -> Any:
        if isinstance(cell, blocks.Link):
            settings = attributes(data_settings=json.dumps(cell.settings))
            return page_link(cell.path, cell.text, **settings)
        return explained(cell) if isinstance(cell, str) else cell.text

    def row(cells: blocks.Row) -> Component:
        first, *rest = map(content, cells)
        others = [html.Td(cell, className=side) for cell, side in zip(rest, align[1:], strict=True)]
        return html.Tr([html.Th(first, scope="row"), *others])

    head = [
        html.Th(explained(name), scope="col", className=side)
        for name, side in zip(table.columns, align, strict=True)
    ]
    grid = scrolling_table(table.title, html.Tr(head), [*map(row, table.rows)])
    footer = [_caption(table), _footer(table, csv="Data (CSV)", tex="Table (LaTeX)")]
    if table.folded:
        return [fold(table.title, grid, *footer)]
    return [html.H2(explained(table.title)), grid, *footer, _unfold(table)]


def _key_numbers(block: blocks.KeyNumbers) -> list[Component]:
    def tile(key: blocks.KeyNumber) -> Component:
        parts = [html.Span(key.label), html.Strong(number(key.value, key.digits, key.unit))]
        if key.before is not None and key.value is not None:
            gap = signed(key.value - key.before, key.digits, " points" * (key.unit == "%"))
            parts.append(html.Span(f"Before: {number(key.before, key.digits, key.unit)} ({gap})"))
        return html.P([*parts, html.Small(key.note)])

    return [*map(tile, block.numbers)]


def _prose(prose: blocks.Prose) -> list[Component]:
    def plain(text: str) -> Any:
        return explained(text, prose.symbols)

    def words(text: str) -> Any:
        return _typeset(text, plain) if prose.maths else plain(text)

    def paragraph(text: str, **properties: Any) -> Component:
        return html.P(words(text), **properties)

    title: list[Component] = [html.P(prose.heading, className="place")] if prose.heading else []
    title += [html.H2(words(prose.title))] if prose.title else []
    equation = [paragraph(prose.equation, className="equation")] if prose.equation else []
    answer = [fold("Answer", paragraph(prose.answer))] if prose.answer else []
    links = [
        page_link(to, label) if to.startswith("/") else html.A(label, href=to)
        for label, to in prose.links.items()
    ]
    rows = {"links": links, "moves": [_button(one, maths=prose.maths) for one in prose.buttons]}
    more = [html.P(row, className=name) for name, row in rows.items() if row]
    body = [*equation, *map(paragraph, prose.paragraphs), *answer, *more]
    return [fold(prose.title, *body)] if prose.folded else [*title, *body]


def _flow(flow: blocks.Flow) -> list[Component]:
    steps = [
        html.Li([html.Strong(name), html.Span(explained(text))])
        for name, text in flow.steps.items()
    ]
    return [html.H2(flow.title), html.Ol(steps), html.P(flow.caption, className="caption")]


def _formulas(block: blocks.Formulas) -> list[Component]:
    def part(item: blocks.Symbol | str) -> Component | str:
        if isinstance(item, str):
            return item
        shown = [html.I([item.symbol[0], html.Sub(item.symbol[1:])]), html.Small(item.value)]
        spoken = f"{item.label}: {item.value}"
        button = action(shown, "control", title=item.label, data_name=item.name, aria_label=spoken)
        return html.Sup(button) if item.raised else button

    lines = [
        cell
        for name, line in block.lines.items()
        for cell in (html.Dt(name), html.Dd([*map(part, line)]))
    ]
    return [html.H2(block.title), html.Dl(lines), html.P(block.caption, className="caption")]


def _code(code: blocks.Code) -> list[Component]:
    listings = [
        part for title, text in code.listings.items() for part in (html.P(title), html.Pre(text))
    ]
    return [fold(code.title, *listings)]


def _why(block: blocks.Why) -> list[Component]:
    steps = [html.H2(block.title), html.Ol([*map(_reason, block.reasons)])] if block.reasons else []
    heading = [html.H2(block.heading)] if block.heading else []
    note = [html.P(explained(block.note), className="note")] if block.note else []
    parts = [steps, [*heading, *map(_bars, block.bars), *note]]
    return [html.Div(part) for part in parts if part]


def _reason(reason: blocks.Reason) -> Component:
    return html.Li(html.Span([html.Strong(reason.point), " ", html.Span(explained(reason.text))]))


def _bars(group: blocks.Bars) -> Component:
    """Bars show size, and the numbers beside them give the sign."""
    longest = max([group.least_scale, *(abs(bar.value or 0) for bar in group.bars)])

    def row(bar: blocks.Bar) -> list[Component]:
        size, colour = abs(bar.value or 0) / longest, STYLES[bar.role].colour
        style = {"--size": f"{size:.3f}", "--colour": colour}
        return [html.Dt(bar.label), html.Dd([html.Span(style=style), bar.text])]

    rows = [cell for bar in group.bars for cell in row(bar)]
    return html.Div([html.H3(group.title), html.Dl(rows)], className="bars")
