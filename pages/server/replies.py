"""The route that answers the browser's question, with the final answers kept as bytes.

Drawing a stored page and encoding it takes many times longer than sending it, and a class asks
for the same few links. What a link shows never changes, so its bytes can be sent again. It is no
Dash callback, since each of those keeps the browser busy for a good part of a solve.
"""

import functools
import threading
from collections.abc import Mapping
from typing import Any

import cachetools
from flask import Flask, Response, request
from plotly.io.json import to_json_plotly

from pages.server.answers import Question, outcome
from pages.server.neighbours import Neighbours
from pages.server.shell import page_frame
from pages.server.site import PAGES
from pages.server.views import Asker, Views

MEMORY = 64 * 2**20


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
        return b"{%b}" % b",".join(parts)

    def _content(self, question: Question) -> bytes:
        link = (question.path, question.query)
        with self._lock:
            kept = None if question.cancel else self._final.get(link)
        if kept:
            self._views.release(Asker(question.client, question.turn))
            self._guess_after(question)
            return kept[0]
        found = outcome(self._views, question)
        content = _members(found)
        if found["state"] == "done":
            self._guess_after(question)
        if found["state"] == "done" and (size := len(content) + len(question.query)) <= MEMORY:
            with self._lock:
                self._final[link] = (content, size)
        return content

    def _guess_after(self, question: Question) -> None:
        if not question.peek:
            self._neighbours.after(question.path, question.query, question.moved.split(","))


def connect(server: Flask, prefix: str, views: Views) -> None:
    replies = Replies(views)

    @server.post(f"{prefix}answer")
    def answer() -> Response:
        try:
            question = Question.model_validate(request.get_json(silent=True))
        except (ValueError, RecursionError):
            return Response("The request is malformed.", 400, mimetype="text/plain")
        return Response(replies.to(question), mimetype="application/json")
