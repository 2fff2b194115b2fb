"""A browser tab's side of the conversation in `pages/server/answers.py`, over HTTP on loopback."""

import gzip
import hashlib
import http.client
import json
import random
import time
from dataclasses import dataclass, field
from typing import Any


def digest(answer: dict[str, Any]) -> str:
    """Of everything that a final answer puts on the page."""
    shown = json.dumps([answer["blocks"], answer["warnings"]], sort_keys=True)
    return hashlib.sha256(shown.encode()).hexdigest()


@dataclass
class Move:
    """One change of the link, followed to its final answer."""

    link: tuple[str, str]
    answer: dict[str, Any] = field(default_factory=dict)
    requests: int = 0
    busy: int = 0
    seconds: float = 0.0
    """From sending the first request to holding the last byte of the last reply."""


class Client:
    def __init__(self, name: str, port: int, prefix: str = "/", patience: float = 180) -> None:
        self.name, self._prefix, self._patience = name, prefix, patience
        self._connection = http.client.HTTPConnection("127.0.0.1", port, timeout=patience)
        self._turn, self._framed, self._received = 0, "", 0.0

    def get(self, route: str, question: dict[str, Any] | None = None) -> dict[str, Any]:
        """With no cache of its own, so every move reaches the server."""
        headers = {"Accept-Encoding": "gzip", "X-Question": json.dumps(question or {})}
        self._connection.request("GET", self._prefix + route, headers=headers)
        response = self._connection.getresponse()
        content = response.read()
        self._received = time.perf_counter()
        if response.status != 200:
            raise RuntimeError(f"status {response.status}")
        if response.getheader("Content-Encoding") == "gzip":
            content = gzip.decompress(content)
        return json.loads(content)

    def move(self, path: str, query: str) -> Move:
        """Ask until the answer is final, and wait after "busy" as the browser does."""
        self._turn += 1
        move, start = Move((path, query)), time.perf_counter()
        question = {"client": self.name, "turn": self._turn}
        if self._framed != path:
            self.get(f"frame/any{path}")
            self._framed = path
        while time.perf_counter() - start < self._patience:
            move.answer = answer = self.get(f"view/any{path}?{query}", question)
            move.requests, move.seconds = move.requests + 1, self._received - start
            if answer["state"] == "done":
                return move
            if answer["state"] == "working":
                question["seen"] = answer["seen"]
            elif answer["state"] == "busy":
                move.busy += 1
                time.sleep(1 + random.random())
            else:
                raise RuntimeError(f"{answer['state']}: {answer.get('message')}")
        raise TimeoutError(f"no answer in {self._patience} s")

    def close(self) -> None:
        self._connection.close()
