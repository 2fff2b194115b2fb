"""`POST answer`, the first form of the conversation, which users' programs still speak.

It carries the question in its body, counts drafts with one number, and sends the frame along.
"""

import json
from typing import Any

from flask import Blueprint, Response, request
from pydantic import Field

from pages.server.answers import LARGEST_COUNT, Question
from pages.server.drafts import Stage
from pages.server.replies import Replies, frame_of
from pages.server.view_routes import malformed

_NUMBER_OF_WHOLE_DRAFT = 1_048_576  # as it was released, and as such programs send it back


class PostedQuestion(Question):
    framed: bool = True
    """Whether the caller already has this page's heading and options."""
    draft: int = Field(0, ge=0, le=LARGEST_COUNT)


def _stage(number: int) -> Stage:
    return Stage(whole=True) if number >= _NUMBER_OF_WHOLE_DRAFT else Stage(blocks=number)


def _number(stage: Stage) -> int:
    return _NUMBER_OF_WHOLE_DRAFT if stage.whole else stage.blocks


def _frame(path: str) -> dict[str, Any]:
    """The frame, with its parts also under the keys that they were released with."""
    frame = json.loads(frame_of(path))
    slots = frame["slots"]
    return frame | {
        "sections": slots["sections"],
        "heading": [slots["heading"], *slots["options"], *slots["switches"]],
        "further": [],
        "whatIfs": "what-ifs" in frame["classes"],
        "panel": slots["companion-panel"],
    }


def routes(replies: Replies) -> Blueprint:
    blueprint = Blueprint("answer", __name__)

    @blueprint.post("/answer")
    def answer() -> Response:
        try:
            question = PostedQuestion.model_validate(request.get_json(silent=True))
        except (ValueError, RecursionError):
            return malformed()
        question.seen = _stage(question.draft)
        found = {"turn": question.turn} | json.loads(replies.to(question, not question.framed).json)
        if seen := found.pop("seen", None):
            found["draft"] = max(question.draft, _number(Stage(**seen)))
        if not question.framed:
            found["frame"] = _frame(question.path)
        return Response(json.dumps(found, separators=(",", ":")), mimetype="application/json")

    return blueprint
