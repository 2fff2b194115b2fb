"""What-if maps: one summary number, over one or two parameters."""

import threading

import cachetools

from cache.results import make_key
from components.charts.maps import Map, map_chart
from components.charts.maps_tools import map_table, steps, sweep_command
from components.charts.maps_words import meaning, method
from components.charts.rivals import other_strengths
from components.formats.links import in_full
from components.page import Blocks, Page
from engine.experiments.study import CURRENT, Study
from engine.experiments.summaries import SUMMARIES, SUMMARY_OPTIONS
from engine.experiments.sweeps.options import MapOptions
from engine.experiments.sweeps.sweep import Place, Point, coarse_to_fine, measure
from engine.model.holders import IdleStrength

_REMEMBERED = 20_000  # points, of about a kilobyte each


@cachetools.cached(
    cachetools.LRUCache(_REMEMBERED),
    key=lambda name, study: make_key(name, in_full(study.values, SUMMARY_OPTIONS)),
    lock=threading.Lock(),
)
def _point(name: str, study: Study) -> Point:
    """Remembered, so that loading a point redraws the map without reading any other's solution."""
    study.report("", 0)
    return measure([name], study)


def blocks(study: Study) -> Blocks:
    options = study.options(MapOptions)
    try:
        name, sweep = options.map_number, options.sweep(study.values)
    except IdleStrength as idle:
        afresh = dict.fromkeys(("map_x_range", "map_y", "map_y_range"))
        yield from other_strengths(idle, study.parameters, lambda name: afresh | {"map_x": name})
        return
    places = coarse_to_fine(sweep)
    points: dict[Place, Point] = {}
    here = tuple(axis.place_of(study.parameters) for axis in sweep.axes)
    found = Map(name, sweep, points, here, SUMMARIES[name].measure(study))

    def report(task: str, share: float) -> None:
        done = len(points)
        study.report(f"Solving economy {done + 1} of {len(places)}", done / len(places))

    yield map_chart(found)
    for place in places:
        # A study of its own lets go of the point's solutions, and keeps its warnings apart.
        points[place] = _point(name, Study(sweep.settings_at(place), study.solver, report))
        yield map_chart(found)
    study.warn(*sweep.caveats(points.values()))
    for place, point in sorted(points.items()):
        for label, diagnostics in point.diagnostics.items():
            study.diagnostics[label.replace(CURRENT, "Economy") + f" at {found.where(place)}"] = (
                diagnostics
            )
    yield steps(found)
    yield meaning(name)
    yield map_table(found)
    yield from method(study, name)
    yield sweep_command(found, options)


PAGE = Page(
    path="/maps",
    name="What-if maps",
    summary="How does a result change with one parameter, or with two?",
    blocks=blocks,
    options=(MapOptions,),
    hidden=SUMMARY_OPTIONS,
    slow=True,
    compares=False,
)
