"""What-if maps: one summary number, over one or two parameters."""

from components.charts.maps import Map, map_chart
from components.charts.maps_tools import map_table, steps, sweep_command
from components.charts.maps_words import meaning, method
from components.charts.rivals import other_strengths
from components.page import Blocks, Page
from engine.experiments.study import Setup
from engine.experiments.summaries import SUMMARY_OPTIONS
from engine.experiments.sweeps.map import Mapped, stages
from engine.experiments.sweeps.options import MapOptions
from engine.model.holders import IdleStrength


def draw(setup: Setup, mapped: Mapped | IdleStrength) -> Blocks:
    if isinstance(mapped, IdleStrength):
        afresh = dict.fromkeys(("map_x_range", "map_y", "map_y_range"))
        yield from other_strengths(mapped, setup.parameters, lambda name: afresh | {"map_x": name})
        return
    found = Map(**vars(mapped))
    yield map_chart(found)
    if len(found.points) == len(found.sweep.places):
        yield steps(found)
        yield meaning(found.name)
        yield map_table(found)
        yield from method(setup, found.name)
        yield sweep_command(found, setup.options(MapOptions))


PAGE = Page(
    path="/maps",
    name="What-if maps",
    summary="How does a result change with one parameter, or with two?",
    experiment=stages,
    draw=draw,
    options=(MapOptions,),
    hidden=SUMMARY_OPTIONS,
    slow=True,
    compares=False,
)
