"""Every page, in the order of the navigation."""

from components.formats.scenarios import WhatIf
from engine.base.settings import Settings
from pages import (
    beliefs,
    confidence,
    crisis,
    cycles,
    equilibrium,
    estimation,
    extrapolation,
    firms,
    learning,
    lessons,
    managers,
    maps,
    model,
    nonlinearity,
    pairs,
    replication,
    responses,
    rivals,
    sandbox,
    story,
    values,
)

SECTIONS = {
    "Story": (story.PAGE,),
    "Model": (model.PAGE, beliefs.PAGE, values.PAGE),
    "Booms": (nonlinearity.PAGE, pairs.PAGE, equilibrium.PAGE),
    "Shocks": (responses.PAGE, sandbox.PAGE),
    "2007-09": (crisis.PAGE,),
    "Evidence": (replication.PAGE, cycles.PAGE, firms.PAGE),
    "Teach": (lessons.PAGE,),
    "Explore": (maps.PAGE, estimation.PAGE),
    "Rivals": (rivals.PAGE, managers.PAGE, extrapolation.PAGE, learning.PAGE, confidence.PAGE),
}
"""Each entry of the navigation opens its first page, whose foot leads to the others."""

PARTS = {"Booms": nonlinearity.CHANNELS_ALONE, "Teach": lessons.EXERCISES_ALONE}
"""Parts of an entry's first page that have an address of their own."""

LISTED = [page for section in SECTIONS.values() for page in section]
PAGES = {page.path: page for page in (*LISTED, *PARTS.values())}

OPTIONS: tuple[type[Settings], ...] = (
    *dict.fromkeys(group for page in PAGES.values() for group in page.settings),
    WhatIf,
)
