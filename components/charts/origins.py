"""The words that say where a history of shocks starts."""

from components.drawing.blocks import Chart
from engine.experiments.nonlinearity import OriginOptions
from engine.experiments.study import Setup

BRIEF = {
    "long_run": "The economy starts from its long-run distribution.",
    "mean": "The economy starts with productivity at its mean.",
}

IN_FULL = {
    "long_run": "The economy starts from its long-run distribution. That is an average over many "
    "economies, whose productivity may be anywhere in its range, and which go on having shocks of "
    "their own. An outcome's usual level is its long-run mean. The sandbox and the story start "
    "with productivity at its mean, so their numbers differ.",
    "mean": "The economy starts with productivity at its mean, and has no shocks but those "
    "described. An outcome's usual level is the one at that start. The sandbox starts in the same "
    "way, and gives the same numbers for the same path. When productivity is between two of the "
    "grid's nodes, the economy is a mixture of both, which can make the lines jagged.",
}


def origin_name(setup: Setup) -> str:
    return setup.options(OriginOptions).origin


def with_origin(setup: Setup, chart: Chart) -> Chart:
    """`chart`, with a source line that ends by naming the start."""
    return chart.model_copy(update={"source": f"{chart.source} {BRIEF[origin_name(setup)]}"})
