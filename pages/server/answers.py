"""The one conversation between browser and server: "what does this link show?"

`assets/js/source/server.js` asks again and again until the answer is final, so each reply is quick
and no request holds a thread for long.
"""

import logging
from enum import StrEnum
from typing import Any

from pydantic import BaseModel, Field

from cache.tasks import Dropped
from components.controls.panel import in_labels
from components.drawing.blocks import View
from components.drawing.render import render
from engine.base.errors import InvalidInput
from pages.server.line import Busy
from pages.server.live import Asker, Progress, Views
from pages.server.requests import PageRequest
from pages.server.tasks import Stage

WAIT = 0.25
"""Seconds for which a reply waits for the result, before it reports progress instead."""

PAUSE_PER_ROUND, LONGEST_PAUSE = 0.6, 4.0
"""Seconds for which a browser far back in line is asked to keep quiet, since questions cost time
and each holds a thread. In a round, each worker takes one page from the line."""

LARGEST_COUNT = 2**53 - 1
"""The largest whole number that JavaScript holds exactly."""

_log = logging.getLogger(__name__)


class State(StrEnum):
    DONE = "done"
    WORKING = "working"
    BUSY = "busy"
    CANCELLED = "cancelled"
    UNREADY = "unready"
    REFUSED = "refused"


class Question(BaseModel):
    client: str = Field(max_length=64)
    turn: int = Field(ge=0, le=LARGEST_COUNT)
    path: str
    query: str = ""
    seen: Stage = Stage()
    """The latest draft that the browser has, as the last answer gave it."""
    cancel: bool = False
    peek: bool = False
    """A slider is passing this stop: answer only if that takes no solve."""
    moved: str = Field("", max_length=200)
    """The settings that the last slider moved, with commas between them."""


def outcome(views: Views, question: Question) -> dict[str, Any]:
    """The answer's `state`, and what goes with it."""
    try:
        return _consult(views, question)
    except InvalidInput as problem:
        return {"state": State.REFUSED, "message": in_labels(problem), "names": problem.names}
    except Busy as reason:
        return {"state": State.BUSY, "message": str(reason)}
    except Dropped:  # if the browser still wants it, asking again restarts it
        return _working(Progress("Starting again", 0, [], question.seen))
    except Exception:
        _log.exception("Could not show %s with %r", question.path, question.query[:500])
        message = "The dashboard failed at these settings. The server's log has the details."
        return {"state": State.REFUSED, "message": message, "names": []}


def _consult(views: Views, question: Question) -> dict[str, Any]:
    asker = Asker(question.client, question.turn, question.seen)
    if question.cancel:
        views.release(asker)
        return {"state": State.CANCELLED}
    try:
        asked = views.request(question.path, question.query)
    except InvalidInput:
        views.release(asker)
        raise
    if question.peek:
        ready = views.ready(asked.page, asked.cases)
        return _done(asked, ready) if len(ready) == len(asked.cases) else {"state": State.UNREADY}
    found = views.ask(asker, asked.page, asked.cases, WAIT)
    if not isinstance(found, Progress):
        return _done(asked, found)
    working = _working(found, views.executor.workers.size)
    return working | _shown(asked.draft(found.draft)) if found.draft else working


def _working(progress: Progress, workers: int = 1) -> dict[str, Any]:
    seen = progress.stage._asdict()
    found = {"state": State.WORKING, "task": progress.task, "share": progress.share, "seen": seen}
    pause = round(min(PAUSE_PER_ROUND * (progress.place / workers - 1), LONGEST_PAUSE), 2)
    return found | {"pause": pause} if pause > 0 else found


def _done(asked: PageRequest, views: list[View]) -> dict[str, Any]:
    economy = {"name": asked.name, "automatic": asked.automatic}
    return {"state": State.DONE, **economy, **_shown(asked.view(views))}


def _shown(view: View) -> dict[str, Any]:
    return {"blocks": [render(block) for block in view.blocks], "warnings": view.warnings}
