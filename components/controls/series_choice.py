"""Which spreads the crisis page matches: a link to each US episode, and the user's own file."""

import json
from urllib.parse import urlencode

from dash import html
from dash.development.base_component import Component

from components.controls.series_upload import UPLOAD
from components.drawing.render import attributes, page_link
from components.formats.defaults import FORMAT_VERSION
from components.page import Tool
from engine.data.crises import CRISES

_OF_THE_LAST_EPISODE = ("spreads", "periods", "match", "start")


def _link(episode: str) -> Component:
    """It works as it stands. In a browser, the scripts make it keep the other settings."""
    settings = {"episode": episode} | dict.fromkeys(_OF_THE_LAST_EPISODE)
    return html.A(
        episode,
        href=f"./crisis?{urlencode({'episode': episode, 'v': FORMAT_VERSION})}",
        **attributes(data_page="/crisis", data_settings=json.dumps(settings)),
    )


def _layout() -> Component:
    links = [*map(_link, CRISES), page_link("/history", "Every year")]
    title = "Try another crisis"
    others = html.Nav([html.Span(title), *links], id="crises", **attributes(aria_label=title))
    return html.Div([others, UPLOAD.layout()], id="series")


SERIES = Tool(_layout, UPLOAD.connect)
