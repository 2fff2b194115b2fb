"""The routes that give the view of a link, and the frame of its page.

An address names only the edition and the link, so any cache may keep a final answer. Who is asking
goes in a header. These are no Dash callbacks, since each of those keeps the browser busy for a
good part of a solve.
"""

import json

import dash
import dash_mantine_components as dmc
from flask import Blueprint, Response, request

from cache.results import make_key
from pages.server.answers import Question, State
from pages.server.replies import Replies, frame_of
from pages.server.views import SOURCE

EDITION = make_key(SOURCE, dash.__version__, dmc.__version__)[:16]
"""It changes with any code that could change an answer."""

HEADER = "X-Question"
SECONDS_FRESH = 24 * 60 * 60


def _question(path: str) -> Question:
    """A link that is too long for an address comes as the body of a POST."""
    query = request.get_data() if request.method == "POST" else request.query_string
    link = {"path": path, "query": query.decode(errors="replace")}
    # Callers who do not say who they are must not displace each other's jobs.
    anonymous = {"client": make_key(link), "turn": 0}
    return Question.model_validate(anonymous | json.loads(request.headers.get(HEADER, "{}")) | link)


def _passing(content: bytes) -> Response:
    return Response(content, mimetype="application/json", headers={"Cache-Control": "no-store"})


def _lasting(content: bytes, *, fresh: bool) -> Response:
    """A cache may keep this. Unless it is `fresh`, the cache must ask before each use."""
    policy = f"public, max-age={SECONDS_FRESH}" if fresh else "no-cache"
    response = Response(content, mimetype="application/json", headers={"Cache-Control": policy})
    response.set_etag(EDITION, weak=True)
    response.make_conditional(request)
    return response


def routes(replies: Replies) -> Blueprint:
    blueprint = Blueprint("views", __name__)

    @blueprint.route("/view/<edition>/", methods=["GET", "POST"])
    @blueprint.route("/view/<edition>/<path:page>", methods=["GET", "POST"])
    def view(edition: str, page: str = "") -> Response:
        try:
            question = _question(f"/{page}")
        except (ValueError, TypeError, RecursionError):
            return Response("The request is malformed.", 400, mimetype="text/plain")
        reply = replies.to(question)
        if reply.state is not State.DONE or request.method == "POST":
            return _passing(reply.json)
        # The server must hear when a slider comes to rest on a stop, to prepare the next ones.
        return _lasting(reply.json, fresh=edition == EDITION and not question.peek)

    @blueprint.get("/frame/<edition>/")
    @blueprint.get("/frame/<edition>/<path:page>")
    def frame(edition: str, page: str = "") -> Response:
        return _lasting(frame_of(f"/{page}"), fresh=edition == EDITION)

    return blueprint
