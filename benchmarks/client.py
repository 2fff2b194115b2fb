"""A browser tab's side of the conversation in `pages/server/answers.py`, over HTTP on loopback."""

import functools
import gzip
import hashlib
import http.client
import itertools
import json
import random
import re
import time
from dataclasses import dataclass, field
from typing import Any, NamedTuple


def digest(answer: dict[str, Any]) -> str:
    """Of everything that a final answer puts on the page."""
    shown = json.dumps([answer["blocks"], answer["warnings"]], sort_keys=True)
    return hashlib.sha256(shown.encode()).hexdigest()


@functools.lru_cache(maxsize=256)
def _read(content: bytes, *, packed: bool) -> dict[str, Any]:
    """A reply, with its `digest` added if it is a final answer.

    The clients share one interpreter, and one that reads a long reply stops the others' clocks from
    being read. So a reply that is the same to the byte is read once for all of them.
    """
    reply = json.loads(gzip.decompress(content) if packed else content)
    return reply | {"digest": digest(reply)} if reply.get("state") == "done" else reply


class Reply(NamedTuple):
    sent: float
    """When the request left."""
    received: float
    drawn: bool
    """Whether it put anything on the page."""
    place: int
    """In line, as the user reads it; or 0."""


@dataclass
class Move:
    """One change of the link, followed to its final answer."""

    link: tuple[str, str]
    answer: dict[str, Any] = field(default_factory=dict)
    replies: list[Reply] = field(default_factory=list)
    busy: int = 0
    seconds: float = 0.0
    """From sending the first request for the view to holding the last byte of the last reply."""

    @property
    def before_the_chart(self) -> list[Reply]:
        return list(itertools.takewhile(lambda reply: not reply.drawn, self.replies))

    @property
    def first_chart(self) -> Reply:
        return self.replies[len(self.before_the_chart)]

    @property
    def seconds_to_chart(self) -> float:
        return self.first_chart.received - self.replies[0].sent


class Client:
    def __init__(self, name: str, port: int, prefix: str = "/", patience: float = 180) -> None:
        self.name, self._prefix, self._patience = name, prefix, patience
        self._connection = http.client.HTTPConnection("127.0.0.1", port, timeout=patience)
        self._turn, self._framed, self._received = 0, set[str](), 0.0

    def get(self, route: str, question: dict[str, Any] | None = None) -> dict[str, Any]:
        """One reply. Views are never kept, so every move reaches the server."""
        headers = {"Accept-Encoding": "gzip", "X-Question": json.dumps(question or {})}
        self._connection.request("GET", self._prefix + route, headers=headers)
        response = self._connection.getresponse()
        content = response.read()
        self._received = time.perf_counter()
        if response.status != 200:
            raise RuntimeError(f"status {response.status}")
        return _read(content, packed=response.getheader("Content-Encoding") == "gzip")

    def move(self, path: str, query: str) -> Move:
        """Ask until the answer is final, and pause between questions as the browser does."""
        self._turn += 1
        if path not in self._framed:  # a browser keeps it for a day, and fetches it beside the view
            self.get(f"frame/any{path}")
            self._framed.add(path)
        move, start = Move((path, query)), time.perf_counter()
        question = {"client": self.name, "turn": self._turn}
        while (sent := time.perf_counter()) - start < self._patience:
            move.answer = answer = self.get(f"view/any{path}?{query}", question)
            move.seconds = self._received - start
            told = re.search(r"number (\d+) in line", answer.get("task", ""))
            place = int(told[1]) if told else 0
            move.replies.append(Reply(sent, self._received, "blocks" in answer, place))
            if answer["state"] == "done":
                return move
            if answer["state"] == "working":
                question["seen"] = answer["seen"]
                time.sleep(answer.get("pause", 0))
            elif answer["state"] == "busy":
                move.busy += 1
                time.sleep(1 + random.random())
            else:
                raise RuntimeError(f"{answer['state']}: {answer.get('message')}")
        raise TimeoutError(f"no answer in {self._patience} s")

    def close(self) -> None:
        self._connection.close()
