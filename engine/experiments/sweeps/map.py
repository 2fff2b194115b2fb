"""One number over a sweep, a point at a time, with the current economy's place among them."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

from engine.experiments.study import CURRENT, Study
from engine.experiments.summaries import SUMMARIES, SUMMARY_OPTIONS
from engine.experiments.sweeps.options import MapOptions
from engine.experiments.sweeps.sweep import Place, Point, Sweep, coarse_to_fine, measure
from engine.model.holders import IdleStrength


@dataclass(frozen=True)
class Mapped:
    """The summary `name` at the points of `sweep` that have been solved so far."""

    name: str
    sweep: Sweep
    points: Mapping[Place, Point]
    here: tuple[float | None, ...]
    """The current economy's place on each axis."""
    value_here: float


def _point(study: Study, name: str, values: Mapping[str, object], done: int, total: int) -> Point:
    """It is remembered, so that loading a point redraws the map and reads no other's solution."""
    # A study of its own lets go of the point's solutions, and keeps its warnings apart.
    there = study.beside(values)
    there.report = lambda *_: study.report(f"Solving economy {done + 1} of {total}", done / total)

    def afresh() -> Point:
        there.report("", 0)
        return measure([name], there)

    options = map(there.options, SUMMARY_OPTIONS)
    return study.memory.recall((name, there.parameters, there.shared, *options), afresh)


def stages(study: Study) -> Iterator[Mapped | IdleStrength]:
    """The map with ever more of its points; or the reason why its parameter would move nothing."""
    options = study.options(MapOptions)
    try:
        name, sweep = options.map_number, options.sweep(study.values)
    except IdleStrength as idle:
        yield idle
        return
    here = tuple(axis.place_of(study.parameters) for axis in sweep.axes)
    found, places = (
        Mapped(name, sweep, {}, here, SUMMARIES[name].measure(study)),
        coarse_to_fine(sweep),
    )
    for done, place in enumerate(places):
        yield found
        point = _point(study, name, sweep.settings_at(place), done, len(places))
        found = replace(found, points={**found.points, place: point})
    study.warn(*sweep.caveats(found.points.values()))
    for place, point in sorted(found.points.items()):
        for label, diagnostics in point.diagnostics.items():
            economy = label.replace(CURRENT, "Economy")
            study.diagnostics[f"{economy} at {sweep.where(place)}"] = diagnostics
    yield found
