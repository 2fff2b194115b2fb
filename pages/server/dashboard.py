"""The live dashboard: the application, with the routes that solve and answer."""

import contextlib
import threading

from cache.disk import DiskStore, default_folder
from cache.tasks import Dropped
from cache.workers import open_executor, usual_scheduler
from pages.server import files, hosting, view_routes
from pages.server.application import application
from pages.server.live import Views
from pages.server.prefix import browser_prefix, stripping, url_prefix
from pages.server.replies import Replies
from pages.server.site import PAGES
from pages.server.tasks import get_ready


class Dashboard:
    def __init__(self, prefix: str | None = None, scheduler: str | None = None) -> None:
        prefix = url_prefix(prefix)
        scheduler = usual_scheduler() if scheduler is None else scheduler
        self.views = Views(DiskStore(default_folder()), open_executor(scheduler, patient=True))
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
        """Start a worker, and set it to the front page, before a browser opens."""

        def prepare() -> None:
            with contextlib.suppress(Dropped):  # somebody has asked for something already
                self.views.when_idle(get_ready)
                self.views.guess(PAGES["/"], {})

        threading.Thread(target=prepare, daemon=True).start()

    def close(self) -> None:
        self.views.executor.close()
