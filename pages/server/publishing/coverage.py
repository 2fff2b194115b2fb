"""Which links are published, and at which stops each control can rest."""

import itertools
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from components.controls.panel import WHAT_IFS, WHO_OVERREACTS
from components.formats.lessons import Lesson
from components.formats.links import PINS, in_full
from components.page import Page
from engine.base.settings import Choice, Number
from engine.experiments import policy
from engine.experiments.study import SharedOptions
from engine.experiments.sweeps.axes import Axis
from engine.model.parameters import AUTHORS_PROGRAM, PRESET
from pages.server.publishing.links import Changes, Link
from pages.server.publishing.own_lessons import first_step
from pages.server.publishing.trees import as_data, changes_of, nodes
from pages.server.shell import page_frame
from pages.server.site import LESSONS, PAGES, TABS

NEED_A_SERVER = ("/sandbox", "/maps", "/estimation")
"""What users ask of these pages cannot be known ahead."""

_THETAS = tuple(tenths / 10 for tenths in range(21))
_COSTS = ("gamma", "eta_k", "phi", "eta_f", "eta_d")
_SWITCHES = {"grid": "paper", "spread": "issue", "benchmark": "estimated"}
_FEW = 5  # stops
_SHOCKS = {"shock": (-3, -2, -1, 1, 2, 3), "prior": (-2, -1, 0, 1, 2)}
"""The ends of these sliders would take productivity off its grid."""


@dataclass(frozen=True)
class Coverage:
    home: Link
    """Where a visitor starts."""
    paths: Sequence[str]
    batches: Sequence[Sequence[Link]]
    """The links. Those in one batch share their solves."""
    followed: Sequence[Link] = ()
    """Links whose buttons must work too. Within a lesson, every button is followed."""
    stops: Mapping[str, Sequence[Any]] = field(default_factory=dict)
    """The values at which each control can rest. Any other control is left out."""
    lessons: Sequence[Lesson] = ()
    """The publisher's own."""
    only_lesson: str = ""
    """If there is one, no button is followed out of this lesson."""

    @property
    def links(self) -> list[Link]:
        """Each once, as it is first spelt."""
        found: dict[tuple[str, ...], Link] = {}
        for link in itertools.chain(*self.batches):
            found.setdefault(link.key, link)
        return [*found.values()]

    def admits(self, link: Link) -> bool:
        """Whether a button that leads there is followed. The finer grid is never published."""
        lesson = link.entries.get("lesson")
        in_reach = link.path in self.paths and self.only_lesson in ("", lesson)
        return in_reach and "checked" not in link.entries and link.entries.get("grid") != "finer"


def what_if(home: Link, changes: Changes) -> Link:
    """Another preset is asked about from the one on screen, as in assets/js/link/what-ifs.js."""
    start = SharedOptions.pick(home.entries).preset
    return home.after(
        {**changes, "baseline": start}
        if changes.get("preset", start) != start
        else {name: value for name, value in changes.items() if name != "preset"}
    )


def _at_home(home: Link, page: Page, axis: Axis) -> list[Any]:
    """The axis's values, and the one at which visitors start."""
    start = in_full(home.entries, page.settings)[axis.moves[0]]
    return [*dict.fromkeys([start, *axis.values])]


def _moved(link: Link, axes: Iterable[Axis], place: Iterable[Any]) -> Link:
    return link.after({n: x for axis, x in zip(axes, place, strict=True) for n in axis.moves})


def _usual_axes() -> list[Axis]:
    """Those that are moved one at a time."""
    costs = [Axis.spanning(name, None, _FEW) for name in _COSTS]
    return [*costs, *itertools.starmap(Axis, policy.STOPS.items())]


def _own_stops(home: Link, page: Page) -> Iterator[tuple[str, list[Any]]]:
    start = in_full(home.entries, page.settings)
    for name, setting in (pair for group in page.options for pair in group.declared().items()):
        if isinstance(setting, Choice):
            yield name, list(setting.options)
        elif isinstance(setting, Number):
            places = np.linspace(0, len(setting.stops) - 1, _FEW).round().astype(int)
            few = _SHOCKS.get(name) or [setting.stops[at] for at in places]
            yield name, [*dict.fromkeys([start[name], *few])]


def _shortcuts(link: Link) -> list[Link]:
    """Where the buttons and links around a page's blocks lead."""
    slots = as_data([*page_frame(PAGES[link.path])["slots"].values()])
    return [link.after(changes) for node in nodes(slots) if (changes := changes_of(node))]


def site(settings: Changes, axes: Sequence[Axis] = (), lessons: Sequence[Lesson] = ()) -> Coverage:
    """The whole dashboard, starting at `settings`. `axes` replace its sliders' usual stops."""
    home = Link("/", {}).after(settings)
    pages = [page for path, page in PAGES.items() if path not in NEED_A_SERVER]
    everywhere = [page for page in pages if page in TABS or (page.instant and page.compares)]
    holders = [home.after(changes) for changes in WHO_OVERREACTS.values()]
    families = [holders, *([what_if(home, changes)] for changes in WHAT_IFS.values())]
    stops: dict[str, Sequence[Any]] = {}
    own: list[list[Link]] = []
    if axes:
        stops = {axis.name: _at_home(home, TABS[0], axis) for axis in axes}
        families += [[_moved(home, axes, place)] for place in itertools.product(*stops.values())]
    else:
        alone = _usual_axes()
        stops = {a.name: _at_home(home, TABS[0], a) for a in (Axis("theta", _THETAS), *alone)}
        families += [[who.after({"theta": theta}) for who in holders] for theta in _THETAS]
        families += [[_moved(home, [axis], [x])] for axis in alone for x in axis.values]
        start = in_full(home.entries, ())
        for name, values in (
            {"preset": PRESET.options} | {n: [v] for n, v in _SWITCHES.items()}
        ).items():
            stops[name] = [*dict.fromkeys([start[name], *values])]
            families += [[home.after({name: value})] for value in values]
        for page in everywhere:
            stops |= (found := dict(_own_stops(home, page)))
            own.append([home.after({n: x}, page.path) for n, xs in found.items() for x in xs])

    for name in stops.keys() & AUTHORS_PROGRAM:  # a button leads back to automatic, not a stop
        stops[name] = [stop for stop in stops[name] if stop is not None]

    opening = [home.after({}, page.path) for page in pages]
    first = [link for link in opening if link.request.page in everywhere]
    batches = [
        [*first, *(target for link in first for target in _shortcuts(link))],
        *([link] for link in opening),
        *own,
        *(
            [one.after({}, page.path) for page in everywhere for one in family]
            for family in families
        ),
    ]
    return Coverage(home, [page.path for page in pages], batches, opening, stops, lessons)


def one_page(link: Link) -> Coverage:
    """A lesson with all its steps, or any other page along its first slider."""
    lesson = link.entries.get("lesson", "none")
    if link.request.page is LESSONS and lesson != "none":
        start = link.after({**first_step(link.request.values), **dict.fromkeys(PINS)})
        return Coverage(start, [link.path], [[start]], [start], only_lesson=lesson)
    name, stops = link.request.slider_stops()
    along = [link.after({name: stop}) for stop in stops]
    return Coverage(link, [link.path], [[link, *along]], stops={name: stops} if stops else {})
