"""What a server on a network needs: a health route, true statuses, a size limit, compression."""

import sys

from flask import Flask, Response, abort, jsonify, redirect, request
from flask.typing import ResponseReturnValue
from flask_compress import Compress
from werkzeug.exceptions import HTTPException

from components.formats.defaults import page_today
from engine.version import VERSION
from pages.server.prefix import browser_prefix
from pages.server.site import PAGES

LARGEST_REQUEST = 16 * 2**20

_TURN_SECONDS = 0.0005
_TRUSTING = ("_dash-update-component", "_dash-component-suites/")


def prepare(server: Flask, prefix: str) -> None:
    server.config["MAX_CONTENT_LENGTH"] = LARGEST_REQUEST
    # Every reply is compressed as it is sent, so only the quickest methods will do.
    server.config.update(
        COMPRESS_ALGORITHM=["zstd", "gzip"], COMPRESS_LEVEL=1, COMPRESS_STREAMS=False
    )
    Compress(server)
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

    @server.errorhandler(Exception)
    def refuse_malformed_requests(error: Exception) -> ResponseReturnValue:
        """Dash takes a request on trust. A callback's own failure arrives here as a 500."""
        if isinstance(error, HTTPException):
            return error
        if not request.path.removeprefix(prefix).startswith(_TRUSTING):
            raise error
        return Response("The request is malformed.", 400, mimetype="text/plain")

    @server.after_request
    def finish(response: Response) -> Response:
        if request.endpoint == f"{prefix}<path:path>":  # Dash serves the shell at any address
            path = "/" + request.path.removeprefix(prefix).rstrip("/")
            response.status_code = response.status_code if page_today(path) in PAGES else 404
        return response
