"""What to compute before a class: the lessons, and the main pages at the usual settings."""

from collections.abc import Iterable, Mapping, Sequence

from cache.disk import DiskStore
from cache.executor import Executor
from components.controls.panel import WHO_OVERREACTS
from components.formats.scenarios import write_query
from engine.base.errors import InvalidInput, quoted
from engine.experiments.study import Report
from engine.experiments.sweeps.axes import VARIABLES, Axis
from engine.model.parameters import PRESET
from pages import policy, surprises
from pages.lessons import lesson_links
from pages.server.ahead import Ahead
from pages.server.requests import PageRequest
from pages.server.tasks import Order

Link = tuple[str, str]
"""A path and a query."""

MAIN_PAGES = ("/", "/values", "/nonlinearity", "/responses", "/crisis")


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


def warm(
    links: Iterable[Link], disk: DiskStore, executor: Executor, report: Report
) -> tuple[int, int]:
    """Store the views of `links` on `disk`. Returns how many they are, and how many were new."""
    requests = [asked for link in links if not (asked := PageRequest.read(*link)).page.instant]
    every = (Order(asked.page.path, case) for asked in requests for case in asked.cases)
    orders, ahead = {order.key: order for order in every}.values(), Ahead(disk, executor)
    _require(disk.works(), disk)
    new = [order for order in orders if not ahead.is_stored(order)]
    with ahead:
        ahead.begin(new)
        for done, order in enumerate(new):
            report(f"Drawing page {done + 1} of {len(new)}", done / len(new))
            ahead.view(order)
            _require(ahead.is_stored(order), disk)
    if lost := sum(not ahead.is_stored(order) for order in orders):
        raise InvalidInput(
            f"The results do not all fit in the cache's {disk.size_limit / 2**20:,.0f} MiB: it "
            f"dropped {lost} pages to make room."
        )
    return len(orders), len(new)


def _require(stored: bool, disk: DiskStore) -> None:
    if not stored:
        raise InvalidInput(
            f"Cannot store results in {disk.folder}: it may be read-only, or its disk full. "
            "CREDIT_CYCLES_CACHE names another folder."
        )
