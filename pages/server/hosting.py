"""What a server on a network needs: a health route, true statuses, a size limit and gzip."""

import gzip
import sys
import threading

import cachetools
from flask import Flask, Response, abort, jsonify, redirect, request
from flask.typing import ResponseReturnValue

from components.formats.defaults import page_today
from engine.version import VERSION
from pages.server.prefix import browser_prefix
from pages.server.site import PAGES

LARGEST_REQUEST = 16 * 2**20

_WORTH_PACKING = 1000  # bytes
_TEXT = ("text/", "application/json", "application/javascript")
_TURN_SECONDS = 0.0005
_ANSWERS_KEPT = 6 * 2**20  # bytes, once packed

_libraries, _packing = cachetools.LRUCache[bytes, bytes](32), threading.Lock()


def prepare(server: Flask, prefix: str) -> None:
    server.config["MAX_CONTENT_LENGTH"] = LARGEST_REQUEST
    # A request needs the interpreter's lock several times, and by default a computation may
    # keep it for 5 ms each time. Much shorter turns would interrupt the request itself.
    sys.setswitchinterval(_TURN_SECONDS)

    @server.get(f"{prefix}health")
    def health() -> Response:
        response = jsonify(status="ok", version=VERSION)
        response.cache_control.no_store = True
        return response

    if prefix != "/":
        # Flask's own redirect names a host, which behind a proxy is the wrong one.
        @server.get(prefix.rstrip("/"))
        def add_slash() -> ResponseReturnValue:
            query = request.query_string.decode(errors="replace")
            return redirect(browser_prefix(prefix) + (query and f"?{query}"), 308)

    @server.before_request
    def refuse_packed_requests() -> None:
        if request.content_encoding:  # Dash would unpack it, to beyond the limit
            abort(415)

    @server.after_request
    def finish(response: Response) -> Response:
        if request.endpoint == f"{prefix}<path:path>":  # Dash serves the shell at any address
            path = "/" + request.path.removeprefix(prefix).rstrip("/")
            response.status_code = response.status_code if page_today(path) in PAGES else 404
        return _packed(response, library=request.path.startswith(f"{prefix}_dash-component-"))


def _pack_once(content: bytes) -> bytes:
    with _packing:  # or a class that arrives together packs it forty times
        if content not in _libraries:
            _libraries[content] = gzip.compress(content, compresslevel=6)
        return _libraries[content]


@cachetools.cached(cachetools.LRUCache(_ANSWERS_KEPT, getsizeof=len), lock=threading.Lock())
def _pack_lasting(content: bytes) -> bytes:
    """A class asks for the same few answers."""
    return gzip.compress(content, 1)


def _packed(response: Response, *, library: bool) -> Response:
    """Libraries are large and few, so they are packed once. The rest is packed lightly."""
    if response.direct_passthrough or not (response.mimetype or "").startswith(_TEXT):
        return response
    if len(content := response.get_data()) >= _WORTH_PACKING:
        response.vary.add("Accept-Encoding")
        if request.accept_encodings["gzip"]:
            if library:
                response.set_data(_pack_once(content))
            elif "ETag" in response.headers:
                response.set_data(_pack_lasting(content))
            else:
                response.set_data(gzip.compress(content, 1))
            response.content_encoding = "gzip"
    return response
