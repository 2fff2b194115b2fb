"""A small published site: two pages, tiny grids, and one lesson of the publisher's own."""

import json
from dataclasses import replace

import pytest

from commands.dispatch import dispatch
from pages.server.publishing import coverage

GRIDS = ["grid=paper", "n_k=12", "n_b=12", "n_z=3"]
PATHS = ["/responses", "/lessons"]
TITLE = "Ours </script> <b>"

_PAPER = {"grid": "paper"}
LESSON = {
    "format": "credit-cycles-lesson",
    "version": 4,
    "title": TITLE,
    "steps": [
        {"title": "Beliefs", "text": r"Forecasts overshoot by $\frac{\theta}{2}$."},
        {
            "question": "Does overreaction raise leverage?",
            "before": _PAPER | {"theta": 0},
            "settings": _PAPER | {"theta": 0.7},
            "measure": "leverage",
            "choices": [{"text": "It stays low", "below": 10}, {"text": "It is high"}],
            "page": "/responses",
            "chart": "investment",
            "explanation": "Debt is {leverage} of capital.",
        },
    ],
}


def publish(folder, *more):
    """The command itself, but for the other pages and lessons, which take minutes to solve."""
    whole, lesson = coverage.site, folder.with_name("lesson.json")
    lesson.parent.mkdir(parents=True, exist_ok=True)
    lesson.write_text(json.dumps(LESSON), encoding="utf-8")

    def small(*arguments):
        site = whole(*arguments)
        batches = [[link for link in batch if link.path in PATHS] for batch in site.batches]
        home = site.home.after({}, PATHS[0])
        return replace(site, home=home, paths=PATHS, batches=batches, only_lesson="own")

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(coverage, "site", small)
        words = ["--vary", "theta=0:1:3", "--lesson", str(lesson), "--set", *GRIDS, *more]
        return dispatch(["publish", str(folder), *words])
