"""The Dash application that draws the pages. It has no source of views: see `dashboard.py`."""

import logging
import mimetypes
from html import escape
from pathlib import Path
from typing import Any

from dash import ALL, ClientsideFunction, Dash, Input
from flask import abort, request
from pydantic import ValidationError

import assets
from components.formats.links import upgraded
from pages.server.prefix import unseen_by_dash
from pages.server.shell import TITLE, layout
from pages.server.view_routes import EDITION

_INDEX = """<!DOCTYPE html>
<html lang="en" data-edition="EDITION" data-upgraded="">
<head>
{%metas%}
<title>{%title%}</title>
<link rel="icon" type="image/svg+xml" href="ICON">
{%css%}
MODULES
</head>
<body>
<noscript>This dashboard needs JavaScript.</noscript>
<p id="unstarted" hidden>The dashboard could not start. Reload the page. It needs Safari 15.4,
Chrome 109 or Firefox 121, or a later version.</p>
{%app_entry%}
{%config%}
{%scripts%}
{%renderer%}
</body>
</html>"""

# Modules run after the page is parsed, and Dash must wait for the callbacks that they define.
_RENDERER = """addEventListener("DOMContentLoaded", function () {
  if (window.dash_clientside && window.dash_clientside.page) new DashRenderer();
  else document.getElementById("unstarted").hidden = false;
});"""

ASSETS = Path(assets.__file__).parent

MODULES = sorted(
    path.relative_to(ASSETS).as_posix() for path in ASSETS.glob("js/**/*.js") if path.stem != "boot"
)
"""All the scripts, but the one that starts a published dashboard."""


def _index(app: Dash) -> str:
    """Every module is named in the page, so that the browser fetches them side by side."""
    tags = [f'<link rel="modulepreload" href="{app.get_asset_url(path)}">' for path in MODULES]
    tags.append(f'<script type="module" src="{app.get_asset_url("js/main.js")}"></script>')
    index = _INDEX.replace("EDITION", EDITION).replace("MODULES", "\n".join(tags))
    return index.replace("ICON", app.get_asset_url("icon.svg"))


class _Application(Dash):
    def interpolate_index(self, *given: Any, **named: Any) -> str:
        """The page names the link that takes the place of an earlier version's.

        A redirect would put it in a header, where proxies refuse a long one.
        """
        path = "/" + request.path.removeprefix(self.config.routes_pathname_prefix).rstrip("/")
        link = upgraded(path, request.query_string.decode(errors="replace"))
        page: str = super().interpolate_index(*given, **named)  # type: ignore[no-untyped-call]
        return page.replace('data-upgraded=""', f'data-upgraded="{escape(link)}"', 1)


def _callback_failed(error: Exception) -> None:
    """Each callback validates its arguments, so any other error is a fault of ours."""
    if isinstance(error, ValidationError):
        abort(400)
    logging.getLogger(__name__).error("A callback failed", exc_info=error)
    abort(500)


def application(routes: str, requests: str) -> Dash:
    """Its routes lie under the path `routes`, which browsers ask for as `requests`."""
    with unseen_by_dash():
        app: Dash = _Application(
            __name__,
            title=TITLE,
            update_title="",
            assets_folder=str(ASSETS),
            assets_path_ignore=["^js$", "^vendor$"],  # Dash would load them as classic scripts
            routes_pathname_prefix=routes,
            requests_pathname_prefix=requests,
            use_pages=False,
            on_error=_callback_failed,
            suppress_callback_exceptions=True,
        )
    # Browsers refuse a module of any other type, and Windows may have registered another.
    mimetypes.add_type("text/javascript", ".js")
    app.index_string, app.renderer = _index(app), _RENDERER
    app.layout = layout()
    app.clientside_callback(ClientsideFunction("page", "start"), Input("catalogue", "data"))
    app.clientside_callback(
        ClientsideFunction("page", "moved"), Input({"form": ALL, "name": ALL}, "value")
    )
    return app
