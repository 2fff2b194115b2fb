"""A page as one HTML file that needs no server and no network."""

import json
from collections.abc import Iterator, Sequence
from html import escape
from importlib.resources import files
from typing import Any, NamedTuple, get_args

from dash import dcc, html
from dash.development.base_component import Component

from components.downloads.exhibits import Record
from components.drawing.blocks import Buttons, Chart, Region, View
from components.drawing.comparison import on_one_scale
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
#stops {{ position: sticky; top: 0; z-index: 9; display: flex; gap: 1rem; padding: 0.5rem 0; }}
#stops {{ background: var(--paper); font-size: 1.2rem; font-weight: 700; }}
#stops input {{ flex: 1; max-width: 30rem; accent-color: var(--accent); }}
#stops output {{ min-width: 6em; }}
.downloads, .notice button, .links [data-page], .moves, .unfold, .source button {{ display: none; }}
</style>
</head>
<body>
{body}
<script>{plotly}</script>
<script>
const [stops, slider] = [document.querySelectorAll("template"), document.querySelector("input")];
function show() {{
  const stop = stops[slider?.value ?? 0];
  document.querySelectorAll(".js-plotly-plot").forEach(Plotly.purge);
  document.getElementById("shown").replaceChildren(stop.content.cloneNode(true));
  if (slider) slider.ariaValueText = document.querySelector("output").value = stop.title;
  for (const plot of document.querySelectorAll("[data-figure]")) {{
    Plotly.newPlot(plot, {{ ...JSON.parse(plot.dataset.figure), config: {config} }});
  }}
}}
slider?.addEventListener("input", show);
show();
</script>
</body>
</html>
"""
_ATTRIBUTES = {"className": "class", "tabIndex": "tabindex"}


class Stop(NamedTuple):
    """The page at one solved position of the slider."""

    label: str
    view: View
    record: Record


def export(title: str, stops: Sequence[Stop], start: int) -> str:
    """It opens on `stops[start]`. A chart has the same axes at every stop."""
    twins: dict[str, list[Chart]] = {}
    for block in (block for stop in stops for block in stop.view.blocks):
        if isinstance(block, Chart):
            twins.setdefault(block.id, []).append(block)
    scaled = {name: iter(on_one_scale(charts)) for name, charts in twins.items()}

    def page(stop: Stop) -> Component:
        blocks = (b for b in stop.view.blocks if not isinstance(b, Buttons))
        drawn = [next(scaled[b.id]) if isinstance(b, Chart) else b for b in blocks]
        settings = stop.record.lines[len(stop.record.warnings) :]
        parts = [
            html.Div([html.P(warning) for warning in stop.view.warnings], id="warnings"),
            *(
                html.Div([render(block) for block in drawn if block.region == region], id=region)
                for region in get_args(Region)
            ),
            html.Footer([html.P(line, className="source") for line in settings], className="block"),
        ]
        return html.Template(parts, title=stop.label)

    slider = (
        f'<div id="stops"><output></output><input type="range" max="{len(stops) - 1}" '
        f'value="{start}" aria-label="Solved stops" autofocus></div>'
    )
    main = f'<h1>{escape(title)}</h1>{slider * (len(stops) > 1)}<div id="shown"></div>'
    sheets = (
        files("assets") / name for name in ("theme.css", "layout.css", "blocks.css", "lead.css")
    )
    return _DOCUMENT.format(
        title=escape(title),
        styles="".join(sheet.read_text("utf-8") for sheet in sheets),
        font=FONT,
        body=f'<main id="main">{main}</main>{"".join(_markup([*map(page, stops)]))}',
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
        if style := properties.get("style"):
            properties["style"] = ";".join(map(":".join, style.items()))
        pairs = (f' {_ATTRIBUTES.get(n, n)}="{escape(str(v))}"' for n, v in properties.items())
        yield f"<{tag}{''.join(pairs)}>"
        if tag != "img":
            yield from _markup(children)
            yield f"</{tag}>"
    elif node is not None:
        yield escape(str(node))
