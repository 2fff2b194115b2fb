"""Answers as JSON, with the final ones kept.

Drawing a stored page and encoding it takes many times longer than sending it, and a class asks
for the same few links. What a link shows never changes, so its bytes can be sent again.
"""

import functools
import threading
from typing import NamedTuple

import cachetools
from plotly.io.json import to_json_plotly

from pages.server.answers import Question, State, outcome
from pages.server.live import Asker, Views
from pages.server.neighbours import Neighbours
from pages.server.shell import page_frame
from pages.server.site import PAGES

MEGABYTES_KEPT = 64


class Reply(NamedTuple):
    state: State
    json: bytes


class _Kept(NamedTuple):
    reply: Reply
    size: int
    """With the link, which can be the larger part."""


def frame_of(path: str) -> bytes:
    """What surrounds the blocks of the page at `path`, or says that there is none."""
    return _frame(path if path in PAGES else None)


@functools.lru_cache(maxsize=64)
def _frame(path: str | None) -> bytes:
    return to_json_plotly(page_frame(None if path is None else PAGES[path])).encode()


class Replies:
    def __init__(self, views: Views) -> None:
        self._views, self._lock = views, threading.Lock()
        self._neighbours = Neighbours(views)
        self._final = cachetools.LRUCache[tuple[str, str], _Kept](
            MEGABYTES_KEPT * 1024**2, getsizeof=lambda kept: kept.size
        )

    def to(self, question: Question) -> Reply:
        self._neighbours.note_use()
        reply = self._kept(question) or self._fresh(question)
        if reply.state is State.DONE and not question.peek:
            self._neighbours.after(question.path, question.query, question.moved.split(","))
        return reply

    def _kept(self, question: Question) -> Reply | None:
        with self._lock:
            kept = None if question.cancel else self._final.get((question.path, question.query))
        if kept is None:
            return None
        self._views.release(Asker(question.client, question.turn))
        return kept.reply

    def _fresh(self, question: Question) -> Reply:
        found = outcome(self._views, question)
        reply = Reply(found["state"], to_json_plotly(found).encode())
        kept = _Kept(reply, len(reply.json) + len(question.query))
        if reply.state is State.DONE and kept.size <= self._final.maxsize:
            with self._lock:
                self._final[question.path, question.query] = kept
        return reply
