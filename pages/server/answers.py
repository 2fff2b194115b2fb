"""The one conversation between browser and server: "what does this link show?"

`assets/session.js` asks again and again until the answer is final, so each reply is quick and no
request holds a thread for long.
"""

import logging
from concurrent.futures import CancelledError
from typing import Any

from pydantic import BaseModel, Field

from cache.pool import Busy, Dropped
from components.drawing.blocks import View
from components.drawing.changes import as_name
from components.drawing.render import render
from engine.base.errors import InvalidInput
from pages.server.requests import PageRequest
from pages.server.views import Asker, Progress, Views

WAIT = 0.25
"""Seconds for which a reply waits for the result, before it reports progress instead."""

_log = logging.getLogger(__name__)


class Question(BaseModel):
    client: str = Field(max_length=64)
    turn: int = Field(ge=0, lt=2**53)
    path: str
    query: str = ""
    framed: bool = True
    """Whether the browser already shows this page's heading and options."""
    draft: int = Field(0, ge=0, lt=2**53)
    cancel: bool = False
    peek: bool = False
    """A slider is passing this stop: answer only if that takes no solve."""
    moved: str = Field("", max_length=200)
    """The settings that the last slider moved, with commas between them."""


def outcome(views: Views, question: Question) -> dict[str, Any]:
    """`state` is "done", "working", "busy", "cancelled", "unready" or "refused"."""
    try:
        return _consult(views, question)
    except InvalidInput as problem:
        return {"state": "refused", "message": str(problem), "names": problem.names}
    except Busy:
        return {"state": "busy"}
    except (Dropped, CancelledError):  # if the browser still wants it, asking again restarts it
        return {"state": "working", "task": "Starting again", "share": 0, "draft": question.draft}
    except Exception:
        _log.exception("Could not show %s with %r", question.path, question.query[:500])
        message = "The dashboard failed at these settings. The server's log has the details."
        return {"state": "refused", "message": message, "names": []}


def _consult(views: Views, question: Question) -> dict[str, Any]:
    asker = Asker(question.client, question.turn, question.draft)
    if question.cancel:
        views.release(asker)
        return {"state": "cancelled"}
    try:
        asked = PageRequest.read(question.path, question.query)
    except InvalidInput:
        views.release(asker)
        raise
    if question.peek:
        ready = views.ready(asked.page, asked.cases)
        return _done(asked, ready) if len(ready) == len(asked.cases) else {"state": "unready"}
    found = views.ask(asker, asked.page, asked.cases, WAIT if question.framed else WAIT / 5)
    if isinstance(found, Progress):
        progress = {"task": found.task, "share": found.share, "draft": found.draft_number}
        if found.draft:
            others = views.ready(asked.page, asked.cases[1:])
            progress |= _shown(asked.draft([found.draft, *others]))
        return {"state": "working", **progress}
    return _done(asked, found)


def _done(asked: PageRequest, views: list[View]) -> dict[str, Any]:
    return {"state": "done", "name": as_name(asked.changes), **_shown(asked.view(views))}


def _shown(view: View) -> dict[str, Any]:
    return {"blocks": [render(block) for block in view.blocks], "warnings": view.warnings}
