"""The live dashboard: the application, with the routes that solve and answer."""

import contextlib
import threading

from cache.disk import DiskStore, default_folder
from cache.pool import Dropped
from pages.server import files, hosting, view_routes
from pages.server.allocator import share_one_heap
from pages.server.application import application
from pages.server.prefix import browser_prefix, stripping, url_prefix
from pages.server.replies import Replies
from pages.server.requests import PageRequest
from pages.server.site import PAGES
from pages.server.views import Asker, Progress, Views


class Dashboard:
    def __init__(self, prefix: str | None = None) -> None:
        share_one_heap()
        prefix = url_prefix(prefix)
        self.views = Views(DiskStore(default_folder()))
        self._closed = False
        app = application(prefix, browser_prefix(prefix))
        self.server = app.server
        self.server.wsgi_app = stripping(self.server.wsgi_app, browser_prefix(prefix), prefix)
        hosting.prepare(self.server, prefix)
        self.server.register_blueprint(files.routes(self.views), url_prefix=prefix)
        for page in PAGES.values():
            if page.tool:
                page.tool.connect(app)
        self.server.register_blueprint(view_routes.routes(Replies(self.views)), url_prefix=prefix)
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
