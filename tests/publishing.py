"""A small published site: a few pages, tiny grids, a problem set and the publisher's own lesson."""

import base64
import csv
import json
import zlib
from dataclasses import replace

import pytest

from commands.dispatch import dispatch
from components.teaching.problem_sets import PROBLEMS
from pages.server.publishing import coverage

GRIDS = ["grid=paper", "n_k=12", "n_b=12", "n_z=3", "n_a=5"]
PATHS = ["/responses", "/lessons"]
OF_PROBLEMS = [*dict.fromkeys(problem.path for problem in PROBLEMS), "/exercises"]
IDS = ["00123", "1e5", "=1+1", "12345678901234567890", "zq-secret"]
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


class _WithOwnLessonAlone(coverage.Coverage):
    def admits(self, link):
        is_small = link.entries.get("grid") == "paper" or link.path == "/lessons"
        return super().admits(link) and is_small and link.entries.get("lesson", "own") == "own"


def publish(folder, *more):
    """The command itself, but for the other pages and lessons, which take minutes to solve."""
    whole, lesson = coverage.site, folder.with_name("lesson.json")
    lesson.parent.mkdir(parents=True, exist_ok=True)
    lesson.write_text(json.dumps(LESSON), encoding="utf-8")
    paths = PATHS + OF_PROBLEMS * ("--assign" in more)

    def is_kept(link):
        moved = link.entries.keys() - {word.partition("=")[0] for word in GRIDS}
        if link.entries.get("grid") != "paper":
            return False
        if link.path in OF_PROBLEMS:
            return link.path in paths and (not moved or link.entries.get("theta") == "0.5")
        return link.path in PATHS and moved <= {"theta"}

    def small(*arguments):
        site = _WithOwnLessonAlone(**vars(whole(*arguments)))
        links = [*filter(is_kept, site.links)]
        followed = [link for link in site.followed if link.path == "/lessons"]
        home = site.home.after({}, PATHS[0])
        return replace(site, home=home, paths=paths, links=links, followed=followed)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(coverage, "site", small)
        patch.setattr("engine.experiments.booms.on_both_grids", lambda _: [])
        words = ["--vary", "theta=0:1:3", "--lesson", str(lesson), "--set", *GRIDS, *more]
        return dispatch(["publish", str(folder), *words])


def assign(folder):
    """Publish with a problem set."""
    roster = folder.with_name("class.csv")
    roster.parent.mkdir(parents=True, exist_ok=True)
    roster.write_text("id,name\n" + "".join(f"{one},Zoë 李\n" for one in IDS), "utf-8")
    return publish(folder, "--assign", str(roster))


def key_of(folder):
    with folder.with_name(f"{folder.name}-key.csv").open(encoding="utf-8-sig", newline="") as key:
        return [*csv.DictReader(key)]


def packs_of(folder):
    """The JSON of each pack, by its address."""
    return {
        f"{script.stem}/{place}": zlib.decompress(base64.b64decode(text)).decode()
        for script in folder.glob("packs/*.js")
        for place, text in enumerate(json.loads(script.read_text().partition(" = ")[2][:-1]))
    }
