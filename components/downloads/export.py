"""A page as one HTML file that needs no server and no network."""

import json
from collections.abc import Iterator
from html import escape
from importlib.resources import files
from typing import Any

from dash import dcc, html
from dash.development.base_component import Component

from components.downloads.exhibits import Record
from components.drawing.blocks import Buttons, Signposts, View
from components.drawing.figures import CONFIG
from components.drawing.render import render
from components.drawing.theme import FONT

_DOCUMENT = """<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data: blob:; \
style-src 'unsafe-inline'; script-src 'unsafe-inline'">
<title>{title}</title>
<style>{styles}
* {{ box-sizing: border-box; }}
body {{ font-family: {font}; }}
#main {{ max-width: 70rem; margin: auto; }}
.downloads, .notice button {{ display: none; }}
</style>
</head>
<body>
{body}
<script>{plotly}</script>
<script>
for (const plot of document.querySelectorAll("[data-figure]")) {{
  Plotly.newPlot(plot, {{ ...JSON.parse(plot.dataset.figure), config: {config} }});
}}
</script>
</body>
</html>
"""
_ATTRIBUTES = {"className": "class", "tabIndex": "tabindex"}


def export(title: str, view: View, record: Record) -> str:
    blocks = [block for block in view.blocks if not isinstance(block, Buttons | Signposts)]
    settings = record.lines[len(record.warnings) :]
    body = html.Main(
        [
            html.H1(title),
            html.Div([html.P(warning) for warning in view.warnings], id="warnings"),
            html.Div([render(block) for block in blocks], id="results"),
            html.Footer([html.P(line, className="source") for line in settings], className="block"),
        ],
        id="main",
    )
    sheets = (files("assets") / name for name in ("theme.css", "layout.css", "blocks.css"))
    return _DOCUMENT.format(
        title=escape(title),
        styles="".join(sheet.read_text("utf-8") for sheet in sheets),
        font=FONT,
        body="".join(_markup(body)),
        plotly=(files("plotly") / "package_data" / "plotly.min.js").read_text("utf-8"),
        config=json.dumps(CONFIG),
    )


def _markup(node: Any) -> Iterator[str]:
    """Dash's HTML components and graphs as markup. All text is escaped here."""
    if isinstance(node, list):
        for child in node:
            yield from _markup(child)
    elif isinstance(node, dcc.Graph):
        drawn = json.dumps(node.to_plotly_json()["props"]["figure"])
        yield f'<div data-figure="{escape(drawn)}"></div>'
    elif isinstance(node, Component):
        tag, properties = type(node).__name__.lower(), dict(node.to_plotly_json()["props"])
        children = properties.pop("children", None)
        pairs = (f' {_ATTRIBUTES.get(n, n)}="{escape(str(v))}"' for n, v in properties.items())
        yield f"<{tag}{''.join(pairs)}>"
        if tag != "img":
            yield from _markup(children)
            yield f"</{tag}>"
    elif node is not None:
        yield escape(str(node))
