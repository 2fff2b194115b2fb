"""What to compute before a class: a list of economies to solve, and then the views of them."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass

from cache.disk import DiskStore
from cache.remote import solve_into
from cache.solutions import disk_bytes
from components.controls.panel import WHO_OVERREACTS
from components.formats.scenarios import write_query
from components.page import Page
from engine.base.errors import InvalidInput, quoted
from engine.base.mapping import Mapper
from engine.experiments.booms import on_both_grids
from engine.experiments.mechanism import SIDES, likely_theta_bounds
from engine.experiments.nonlinearity import OTHER_LENDERS
from engine.experiments.policy import CONTRASTED, EXAMPLES, STOPS, Laboratory, Policy
from engine.experiments.study import Report, Study
from engine.experiments.sweeps.axes import VARIABLES, Axis
from engine.model.holders import made_rational, solution_key
from engine.model.parameters import PRESET, Parameters
from pages import policy, surprises
from pages.lessons import lesson_links
from pages.server.requests import PageRequest
from pages.server.views import Values, Views, view_key

Link = tuple[str, str]
"""A path and a query."""

MAIN_PAGES = ("/", "/values", "/nonlinearity", "/responses", "/crisis")

_VIEW_BYTES = 50_000  # more than the average
_VIEW_EFFORT = 0.05  # the time that a view takes, in solves


def class_links(
    settings: Mapping[str, object] | None = None, sliders: Sequence[str] = ("theta",)
) -> list[Link]:
    """The lessons and presets; and at `settings`, each choice of who overreacts and every stop.

    Surprises and Policy take many solves, so they are stored only at `settings` and their buttons.
    """
    base = dict(settings or {})
    states: list[Mapping[str, object]] = [base, *({"preset": name} for name in PRESET.options)]
    states += [_changed(base, changes) for changes in WHO_OVERREACTS.values()]
    for name in sliders:
        if name not in VARIABLES:
            raise InvalidInput(f"The sliders are {', '.join(VARIABLES)}; not {quoted(name)}.")
        axis = Axis(name, tuple(VARIABLES[name].stops))
        states += [axis.applied(base, stop) for stop in axis.values]
    return [
        *lesson_links(),
        *((path, write_query(state)) for state in states for path in MAIN_PAGES),
        *(
            (page.path, write_query(_changed(base, changes)))
            for page in (surprises.PAGE, policy.PAGE)
            for changes in ({}, *page.shortcuts.values())
        ),
    ]


def _changed(base: Mapping[str, object], changes: Mapping[str, object]) -> dict[str, object]:
    return {name: value for name, value in {**base, **changes}.items() if value is not None}


def _under_policies(study: Study) -> Iterator[Parameters]:
    policies: list[Policy] = [{}, *({lever: EXAMPLES[lever]} for lever in CONTRASTED)]
    lever = Laboratory(study).lever
    policies += [{lever: stop} for stop in STOPS[lever]]
    for beliefs in (study.parameters, study.rational):
        yield from (beliefs.without_policy().replace(**one) for one in policies)


def _economies(page: Page, values: Values) -> Iterator[Parameters]:
    """Those that are known ahead. A view solves any others itself."""
    study = Study(values)
    yield from (study.parameters, study.rational)
    if page is policy.PAGE:
        yield from _under_policies(study)
    if page in (policy.PAGE, surprises.PAGE):
        return
    if page.leads:
        yield from (made_rational(study.parameters, *beliefs) for _, beliefs in SIDES.values())
    if page.leads and page.path != "/values":
        yield from likely_theta_bounds(study.parameters)
    if page.path == "/nonlinearity":
        yield from (made_rational(study.parameters, *own) for _, own in OTHER_LENDERS.values())
        yield from on_both_grids(study.parameters)


@dataclass(frozen=True)
class Plan:
    economies: list[Parameters]
    views: list[tuple[Page, Values]]

    @classmethod
    def of(cls, links: Iterable[Link]) -> "Plan":
        requests = [asked for link in links if not (asked := PageRequest.read(*link)).page.instant]
        views = {view_key(w.page, case): (w.page, case) for w in requests for case in w.cases}
        economies = {
            tuple(solution_key(economy).values()): economy
            for view in views.values()
            for economy in _economies(*view)
        }
        return cls(list(economies.values()), list(views.values()))

    @property
    def size(self) -> int:
        """Bytes on disk, estimated."""
        return sum(map(disk_bytes, self.economies)) + _VIEW_BYTES * len(self.views)


def warm(plan: Plan, disk: DiskStore, report: Report, mapper: Mapper = map) -> Plan:
    """Store all of `plan` on `disk`, and return the part that was not there yet.

    `mapper` solves the economies. The views are quick, and are drawn here.
    """
    if plan.size > disk.size_limit:
        raise InvalidInput(
            f"The results would take about {plan.size / 2**20:,.0f} MiB, and the cache's limit "
            f"is {disk.size_limit / 2**20:,.0f} MiB."
        )
    _require(disk.works(), disk)
    views = Views(disk)
    report("Looking at what is stored", 0)
    todo = _missing(plan, views)
    solves, effort = len(todo.economies), len(todo.economies) + _VIEW_EFFORT * len(todo.views)
    solved = solve_into(disk, todo.economies, mapper)
    for done in range(solves):
        report(f"Solving economy {done + 1} of {solves}", done / effort)
        _require(views.solver.on_disk(next(solved)), disk)
    for done, view in enumerate(todo.views):
        report(
            f"Drawing page {done + 1} of {len(todo.views)}", (solves + _VIEW_EFFORT * done) / effort
        )
        views.store(*view)
        _require(views.on_disk(*view), disk)
    report("Checking the cache", 1)
    if (lost := _missing(plan, views)).economies or lost.views:
        raise InvalidInput(
            f"The results do not all fit in the cache's {disk.size_limit / 2**20:,.0f} MiB: it "
            f"dropped {len(lost.economies)} economies and {len(lost.views)} pages to make room."
        )
    return todo


def _missing(plan: Plan, views: Views) -> Plan:
    """Views are looked at last, so that a cache that fills up later keeps them longest."""
    return Plan(
        [economy for economy in plan.economies if not views.solver.on_disk(economy)],
        [view for view in plan.views if not views.on_disk(*view)],
    )


def _require(stored: bool, disk: DiskStore) -> None:
    if not stored:
        raise InvalidInput(
            f"Cannot store results in {disk.folder}: it may be read-only, or its disk full. "
            "CREDIT_CYCLES_CACHE names another folder."
        )
