"""The Dash application."""

import contextlib
import threading
from pathlib import Path

from dash import ALL, ClientsideFunction, Dash, Input

import assets
from cache.disk import DiskStore, default_folder
from cache.pool import Dropped
from pages import files, hosting, replies
from pages.links import Wish
from pages.prefix import url_prefix
from pages.shell import TITLE, layout
from pages.site import PAGES
from pages.views import Asker, Progress, Views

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
        prefix = url_prefix(prefix)
        self.views = Views(DiskStore(default_folder()))
        self._closed = False
        app = Dash(
            __name__,
            title=TITLE,
            update_title="",
            assets_folder=str(Path(assets.__file__).parent),
            url_base_pathname=prefix,
            use_pages=False,
            suppress_callback_exceptions=True,
        )
        self.server = app.server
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

        front = Wish.read("/", "")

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
