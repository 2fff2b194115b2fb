"""Answers as the bytes that Dash would send, with the final ones kept.

Drawing a stored page and encoding it takes many times longer than sending it, and a class asks
for the same few links. What a link shows never changes, so its bytes can be sent again.
"""

import functools
import threading
from collections.abc import Mapping
from typing import Any

import cachetools
from dash import Dash, Input, Output
from flask import Response, request
from plotly.io.json import to_json_plotly

from pages.answers import Question, answer, outcome
from pages.neighbours import Neighbours
from pages.shell import page_frame
from pages.site import PAGES
from pages.views import Asker, Views

MEMORY = 64 * 2**20

_ENVELOPE = b'{"multi":true,"response":{"answer":{"data":{%b}}}}'


def _members(data: Mapping[str, Any]) -> bytes:
    """A JSON object without its braces, so that several can be joined."""
    return to_json_plotly(data).encode()[1:-1]


@functools.lru_cache(maxsize=64)
def _frame(path: str | None) -> bytes:
    return _members({"frame": page_frame(None if path is None else PAGES[path])})


class Replies:
    def __init__(self, views: Views) -> None:
        self._views, self._lock = views, threading.Lock()
        self._neighbours = Neighbours(views)
        # Each entry is weighed with its link, which can be the larger part.
        self._final = cachetools.LRUCache[tuple[str, str], tuple[bytes, int]](
            MEMORY, getsizeof=lambda entry: entry[1]
        )

    def to(self, question: Question) -> bytes:
        parts = [b'"turn":%d' % question.turn, self._content(question)]
        if not question.framed:
            parts.append(_frame(question.path if question.path in PAGES else None))
        return _ENVELOPE % b",".join(parts)

    def _content(self, question: Question) -> bytes:
        link = (question.path, question.query)
        with self._lock:
            kept = None if question.cancel else self._final.get(link)
        if kept:
            self._views.release(Asker(question.client, question.turn))
            self._neighbours.after(*link, question.moved.split(","))
            return kept[0]
        found = outcome(self._views, question)
        content = _members(found)
        if found["state"] == "done":
            self._neighbours.after(*link, question.moved.split(","))
        if found["state"] == "done" and (size := len(content) + len(question.query)) <= MEMORY:
            with self._lock:
                self._final[link] = (content, size)
        return content


def connect(app: Dash, views: Views) -> None:
    """Declare the callback, which tells the browser to ask; and answer it ahead of Dash."""
    replies, route = Replies(views), f"{app.config.routes_pathname_prefix}_dash-update-component"

    @app.callback(Output("answer", "data"), Input("question", "data"), prevent_initial_call=True)
    def reply(question: dict[str, Any]) -> dict[str, Any]:
        return answer(views, Question.model_validate(question))

    def shortcut() -> Response | None:
        if request.endpoint != route:
            return None
        try:
            body: Any = request.get_json(silent=True)
            if body["output"] != "answer.data" and body["output"] in app.callback_map:
                return None  # a tool's own callback
            question = Question.model_validate(body["inputs"][0]["value"])
        except (LookupError, TypeError, ValueError, RecursionError):
            return Response("The request is malformed.", 400, mimetype="text/plain")
        return Response(replies.to(question), mimetype="application/json")

    app.server.before_request(shortcut)
