"""Put a problem set in place of a site's exercises. It knows nothing of any student."""

from components.drawing.blocks import Button, View
from components.drawing.changes import changes
from components.drawing.wording import listed
from components.formats.links import in_full
from components.formats.scenarios import ECONOMY, GRID_SETTINGS
from components.teaching.exercises import VARIANTS, is_of_the_exercises
from components.teaching.problem_sets import (
    PATH,
    PROBLEMS,
    Posed,
    Problem,
    Variant,
    dealt,
    invitation,
    sheet,
)
from engine.base.errors import InvalidInput
from engine.model.parameters import BELIEFS, RULE_SETTINGS
from pages.lessons import COURSE
from pages.server.publishing.edition import Edition
from pages.server.publishing.links import Link

_MAY_VARY = {*ECONOMY} - {*GRID_SETTINGS, "preset", "baseline"}
_OF_BELIEF = {"theta", *BELIEFS, *RULE_SETTINGS}


def _moved(link: Link, start: Link) -> set[str]:
    now, then = (in_full(one.request.values, one.request.page.settings) for one in (link, start))
    return {name for name in now if now[name] != then[name]}


def _button(label: str, link: Link) -> Button:
    cleared = COURSE.set_controls({}) | dict.fromkeys(GRID_SETTINGS)
    return Button(label=label, changes={**cleared, **link.entries}, path=link.path)


class Assignment:
    """It stands between the solver and an edition, and keeps the views that problems ask about."""

    def __init__(self, edition: Edition) -> None:
        self._edition, self._home = edition, edition.coverage.home
        self._paths = {problem.path for problem in PROBLEMS}
        self._views: dict[tuple[str, ...], View] = {}

    def add(self, link: Link, view: View) -> None:
        if link.path in self._paths:
            self._views[link.key] = view
        kept = [block for block in view.blocks if not is_of_the_exercises(block.id)]
        if link.path == PATH:
            view = View(blocks=[invitation()], warnings=[])
        elif len(kept) < len(view.blocks):
            view = View(blocks=[*kept, invitation(PATH)], warnings=view.warnings)
        self._edition.add(link, view)

    def finish(self) -> list[Variant]:
        """Once all else is solved: publish every variant, and return them with their answers."""
        cases = [*map(self._cases, PROBLEMS)]
        variants = []
        for number in range(1, VARIANTS + 1):
            problems = [dealt(found, number) for found in cases]
            link = self._home.after({"variant": number}, PATH)
            self._edition.add(link, View(blocks=[*sheet(number, problems)], warnings=[]))
            variants.append(Variant(f"{PATH.lstrip('/')}/index.html?{link.query}", problems))
        return variants

    def _cases(self, problem: Problem) -> list[Posed]:
        start = self._home.after({}, problem.path)
        suited, others = list[Posed](), list[Posed]()
        for link in self._edition.coverage.links:
            moved = _moved(link, start) if link.path == problem.path else set()
            if moved and moved <= _MAY_VARY and (posed := self._posed(problem, link, start)):
                suits = bool(moved & _OF_BELIEF) if problem.of_beliefs else bool(moved - _OF_BELIEF)
                (suited if suits else others).append(posed)
        if not (found := suited if len(suited) > 1 else suited + others):
            raise InvalidInput(
                f"The problem “{problem.title}” cannot be set, because the site has no two "
                "economies in which its numbers are defined. Nothing was changed."
            )
        return found

    def _posed(self, problem: Problem, link: Link, start: Link) -> Posed | None:
        view, before = self._views.get(link.key), self._views.get(start.key)
        phrases = changes(link.request.values, start.request.values)
        if not (view and before and phrases):
            return None
        answers = [*filter(None, (one.answer(view, before) for one in problem.questions))]
        if len(answers) < len(problem.questions):
            return None
        buttons = [
            _button(f"Open this economy on “{link.request.page.name}”", link),
            _button("Open the starting economy", start),
        ]
        at_start = [f"In the starting economy: {w}" for w in before.warnings]
        return Posed(problem, listed(phrases), buttons, answers, [*view.warnings, *at_start])
