"""The path under which the dashboard is served."""

import contextlib
import os
import re
from collections.abc import Iterator
from typing import Any

from engine.base.errors import InvalidInput, quoted

VARIABLE = "CREDIT_CYCLES_PREFIX"

_DASH_REQUESTS = "DASH_REQUESTS_PATHNAME_PREFIX"
_DASH_ROUTES = ("DASH_ROUTES_PATHNAME_PREFIX", "DASH_URL_BASE_PATHNAME")
_SEGMENTS = re.compile(r"(/[\w~@-][\w.~@-]*)*/", re.ASCII)


def url_prefix(given: str | None = None) -> str:
    """The path that routes lie under: by --prefix, or else by the environment."""
    if given is not None:
        return _with_slashes(given, "--prefix")
    source = next((name for name in (VARIABLE, *_DASH_ROUTES) if os.environ.get(name)), VARIABLE)
    return _with_slashes(os.environ.get(source, ""), source)


def browser_prefix(routes: str) -> str:
    """The path that browsers ask for. It is longer where a host's proxy strips a part of it."""
    text = os.environ.get(_DASH_REQUESTS)
    return _with_slashes(text, _DASH_REQUESTS) if text else routes


def _with_slashes(text: str, source: str) -> str:
    prefix = ("/" + text.removeprefix("/")).removesuffix("/") + "/"
    if not _SEGMENTS.fullmatch(prefix):
        raise InvalidInput(
            f"The URL prefix ({source}) must be a path such as /macro/cycles, of letters, digits "
            f"and - _ . ~ @, not {quoted(text)}."
        )
    return prefix


def stripping(application: Any, browser: str, routes: str) -> Any:
    """A WSGI application that also answers at `browser`, in case no proxy strips it."""

    def respond(environ: dict[str, Any], start_response: Any) -> Any:
        if (path := environ.get("PATH_INFO", "")).startswith(browser):
            environ["PATH_INFO"] = routes + path.removeprefix(browser)
        return application(environ, start_response)

    return application if routes.startswith(browser) else respond


@contextlib.contextmanager
def unseen_by_dash() -> Iterator[None]:
    """Dash refuses to start if this variable is set beside the two prefixes that we give it."""
    hidden = os.environ.pop(_DASH_ROUTES[1], None)
    try:
        yield
    finally:
        os.environ.update({_DASH_ROUTES[1]: hidden} if hidden else {})
