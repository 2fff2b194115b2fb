"""The Dash application."""

import contextlib
import mimetypes
import threading
from pathlib import Path

from dash import ALL, ClientsideFunction, Dash, Input

import assets
from cache.disk import DiskStore, default_folder
from cache.pool import Dropped
from pages.server import answer_route, files, hosting, view_routes
from pages.server.allocator import share_one_heap
from pages.server.prefix import browser_prefix, stripping, unseen_by_dash, url_prefix
from pages.server.replies import Replies
from pages.server.requests import PageRequest
from pages.server.shell import TITLE, layout
from pages.server.site import PAGES
from pages.server.views import Asker, Progress, Views

_INDEX = """<!DOCTYPE html>
<html lang="en" data-edition="EDITION">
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
Chrome 108 or Firefox 121, or a later version.</p>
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

_ASSETS = Path(assets.__file__).parent


def _index(app: Dash) -> str:
    """Every module is named in the page, so that the browser fetches them side by side."""
    paths = sorted(path.relative_to(_ASSETS).as_posix() for path in _ASSETS.glob("js/**/*.js"))
    tags = [f'<link rel="modulepreload" href="{app.get_asset_url(path)}">' for path in paths]
    tags.append(f'<script type="module" src="{app.get_asset_url("js/main.js")}"></script>')
    index = _INDEX.replace("EDITION", view_routes.EDITION).replace("MODULES", "\n".join(tags))
    return index.replace("ICON", app.get_asset_url("icon.svg"))


class Dashboard:
    def __init__(self, prefix: str | None = None) -> None:
        share_one_heap()
        prefix = url_prefix(prefix)
        self.views = Views(DiskStore(default_folder()))
        self._closed = False
        with unseen_by_dash():
            app = Dash(
                __name__,
                title=TITLE,
                update_title="",
                assets_folder=str(_ASSETS),
                assets_path_ignore=["^js$"],  # Dash would load them as classic scripts
                routes_pathname_prefix=prefix,
                requests_pathname_prefix=browser_prefix(prefix),
                use_pages=False,
                suppress_callback_exceptions=True,
            )
        self.server = app.server
        self.server.wsgi_app = stripping(self.server.wsgi_app, browser_prefix(prefix), prefix)
        # Browsers refuse a module of any other type, and Windows may have registered another.
        mimetypes.add_type("text/javascript", ".js")
        app.index_string, app.renderer = _index(app), _RENDERER
        app.layout = layout()
        hosting.prepare(self.server, prefix)
        self.server.register_blueprint(files.routes(self.views), url_prefix=prefix)
        for page in PAGES.values():
            if page.tool:
                page.tool.connect(app)
        replies = Replies(self.views)
        for module in (view_routes, answer_route):
            self.server.register_blueprint(module.routes(replies), url_prefix=prefix)
        app.clientside_callback(ClientsideFunction("page", "start"), Input("catalogue", "data"))
        app.clientside_callback(
            ClientsideFunction("page", "moved"), Input({"form": ALL, "name": ALL}, "value")
        )
        # Dash sets itself up during its first request, and fails others that arrive meanwhile.
        self.server.test_client().get(prefix)

    def warm(self) -> None:
        """Start on the front page, so that compilation is under way before a browser opens."""

        front, asker = PageRequest.read("/", ""), Asker("warm", 0, wants_drafts=False)

        def ask() -> None:
            with contextlib.suppress(Dropped, RuntimeError):  # closed in the meantime
                while not self._closed:
                    found = self.views.ask(asker, front.page, front.cases, 1)
                    if not isinstance(found, Progress):
                        break

        threading.Thread(target=ask, daemon=True).start()

    def close(self) -> None:
        self._closed = True
        self.views.close()
