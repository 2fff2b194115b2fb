"""Which links are published, and at which stops each control can rest."""

import itertools
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Self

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
from pages.server.publishing.links import Changes, Link, distinct
from pages.server.publishing.own_lessons import first_step
from pages.server.publishing.trees import as_data, changes_of, nodes
from pages.server.shell import page_frame
from pages.server.site import LESSONS, PAGES, TABS

NEED_A_SERVER = ("/sandbox", "/maps", "/estimation")
"""What users ask of these pages cannot be known ahead."""

_COSTLY = ("/surprises", "/policy")
"""These tabs take as long for one economy as all the others together, so they have fewer stops."""

_THETA = Axis("theta", (0.0, 0.25, 0.5, 0.75, 1.0, 1.25, 1.5, 2.0))
_THETAS_IF_COSTLY = (0.0, 0.5, 1.0, 1.5)
_COSTS = {
    "gamma": (0.0, 0.2, 0.4),
    "eta_k": (2.5, 5.0),
    "phi": (0.2,),
    "eta_f": (0.08,),
    "eta_d": (0.2,),
}
_OF_ECONOMY = {"preset": tuple(PRESET.options), "grid": ("paper",)}
_OF_METHOD = {"spread": ("issue",), "benchmark": ("estimated",)}
_FEW = 3  # stops
_SHOCKS = {"shock": (-2, -1, 1, 2), "prior": (-2, 0, 2)}
"""The ends of these sliders would take productivity off its grid."""


@dataclass(frozen=True)
class Coverage:
    home: Link
    """Where a visitor starts."""
    paths: Sequence[str]
    links: Sequence[Link]
    """Those that need the same economies are together, so that each is solved once."""
    followed: Sequence[Link] = ()
    """Links whose buttons must work too. Within a lesson, every button is followed."""
    stops: Mapping[str, Sequence[Any]] = field(default_factory=dict)
    """The values at which each control can rest. Any other control is left out."""
    lessons: Sequence[Lesson] = ()
    """The publisher's own."""
    only_lesson: str = ""
    """If there is one, no button is followed out of this lesson."""

    @property
    def first_part(self) -> Self:
        """What makes a site usable: the lessons, and every page at its opening settings."""
        lessons = [link for link in self.followed if link.path == LESSONS.path]
        opening = [self.home.after({}, path) for path in self.paths]
        return replace(self, links=opening, followed=lessons)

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


def _alone(home: Link, stops: Mapping[str, Iterable[Any]]) -> list[Link]:
    return [home.after({name: stop}) for name, values in stops.items() for stop in values]


def _on(pages: Sequence[Page], *economies: Link) -> list[Link]:
    return [economy.after({}, page.path) for economy in economies for page in pages]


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
    cheap = [page for page in everywhere if page.path not in _COSTLY]
    holders = [home.after(changes) for changes in WHO_OVERREACTS.values()]
    opening = [home.after({}, page.path) for page in pages]
    links = [*opening, *(target for link in _on(everywhere, home) for target in _shortcuts(link))]
    stops: dict[str, Sequence[Any]] = {}
    start = in_full(home.entries, ())
    if not axes:
        for page in everywhere:
            own = _own_stops(home, page)
            found = {name: xs for name, xs in own if page in cheap or name not in stops}
            stops |= found
            links += _on([page], *_alone(home, found))
        for name, values in (_OF_ECONOMY | _OF_METHOD).items():
            stops[name] = [*dict.fromkeys([start[name], *values])]
        links += _on(cheap, *_alone(home, _OF_METHOD))
    links += _on(everywhere, *holders, *(what_if(home, changes) for changes in WHAT_IFS.values()))
    if axes:
        stops = {axis.name: _at_home(home, TABS[0], axis) for axis in axes}
        places = itertools.product(*stops.values())
        links += _on(everywhere, *(_moved(home, axes, place) for place in places))
    else:
        sliders = (_THETA, *itertools.starmap(Axis, (_COSTS | policy.STOPS).items()))
        stops |= {axis.name: _at_home(home, TABS[0], axis) for axis in sliders}
        links += _on(everywhere, *_alone(home, _OF_ECONOMY))
        for theta in _THETA.values:
            links += _on(cheap, *(who.after({"theta": theta}) for who in holders))
            if theta in _THETAS_IF_COSTLY:
                links += _on(everywhere, home.after({"theta": theta}))
        links += _on(cheap, *(home.after({n: policy.EXAMPLES[n]}) for n in policy.CONTRASTED))
        links += _on([PAGES["/policy"]], *_alone(home, policy.STOPS))
        links += _on(cheap, *_alone(home, _COSTS))

    for name in stops.keys() & AUTHORS_PROGRAM:  # a button leads back to automatic, not a stop
        stops[name] = [stop for stop in stops[name] if stop is not None]
    return Coverage(home, [page.path for page in pages], distinct(links), opening, stops, lessons)


def one_page(link: Link) -> Coverage:
    """A lesson with all its steps, or any other page along its first slider."""
    lesson = link.entries.get("lesson", "none")
    if link.request.page is LESSONS and lesson != "none":
        start = link.after({**first_step(link.request.values), **dict.fromkeys(PINS)})
        return Coverage(start, [link.path], [start], [start], only_lesson=lesson)
    name, stops = link.request.slider_stops()
    along = [link.after({name: stop}) for stop in stops]
    return Coverage(link, [link.path], [link, *along], stops={name: stops} if stops else {})
