"""The Dash application."""

import contextlib
import threading
from pathlib import Path

from dash import ALL, ClientsideFunction, Dash, Input

import assets
from cache.disk import DiskStore, default_folder
from cache.pool import Dropped
from pages.server import files, hosting, replies
from pages.server.allocator import share_one_heap
from pages.server.prefix import browser_prefix, stripping, unseen_by_dash, url_prefix
from pages.server.requests import PageRequest
from pages.server.shell import TITLE, layout
from pages.server.site import PAGES
from pages.server.views import Asker, Progress, Views

_INDEX = """<!DOCTYPE html>
<html lang="en">
<head>
{%metas%}
<title>{%title%}</title>
<link rel="icon" type="image/svg+xml" href="ICON">
{%css%}
</head>
<body>
<noscript>This dashboard needs JavaScript.</noscript>
{%app_entry%}
{%config%}
{%scripts%}
{%renderer%}
</body>
</html>"""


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
                assets_folder=str(Path(assets.__file__).parent),
                routes_pathname_prefix=prefix,
                requests_pathname_prefix=browser_prefix(prefix),
                use_pages=False,
                suppress_callback_exceptions=True,
            )
        self.server = app.server
        self.server.wsgi_app = stripping(self.server.wsgi_app, browser_prefix(prefix), prefix)
        app.index_string = _INDEX.replace("ICON", app.get_asset_url("icon.svg"))
        app.layout = layout()
        hosting.prepare(self.server, prefix)
        self.server.register_blueprint(files.routes(self.views), url_prefix=prefix)
        for page in PAGES.values():
            if page.tool:
                page.tool.connect(app)
        replies.connect(self.server, prefix, self.views)
        app.clientside_callback(ClientsideFunction("session", "start"), Input("catalogue", "data"))
        app.clientside_callback(
            ClientsideFunction("controls", "moved"), Input({"form": ALL, "name": ALL}, "value")
        )
        # Dash sets itself up during its first request, and fails others that arrive meanwhile.
        self.server.test_client().get(prefix)

    def warm(self) -> None:
        """Start on the front page, so that compilation is under way before a browser opens."""

        front = PageRequest.read("/", "")

        def ask() -> None:
            with contextlib.suppress(Dropped, RuntimeError):  # closed in the meantime
                while not self._closed:
                    found = self.views.ask(Asker("warm", 0, 2**30), front.page, front.cases, 1)
                    if not isinstance(found, Progress):
                        break

        threading.Thread(target=ask, daemon=True).start()

    def close(self) -> None:
        self._closed = True
        self.views.close()
