"""Every page, in the order of the navigation."""

from components.formats.scenarios import WhatIf
from engine.base.settings import Settings
from pages import (
    beliefs,
    booms,
    confidence,
    crisis,
    cycles,
    estimation,
    extrapolation,
    firms,
    history,
    learning,
    lessons,
    managers,
    maps,
    market_wages,
    model,
    pairs,
    policy,
    replication,
    responses,
    rivals,
    robustness,
    sandbox,
    story,
    surprises,
    values,
)

TABS = tuple(tab.PAGE for tab in (story, values, responses, booms, crisis, surprises, policy))

MORE = {
    "The model": (model.PAGE, beliefs.PAGE, sandbox.PAGE),
    "How far to trust it": (
        robustness.PAGE,
        history.PAGE,
        replication.PAGE,
        cycles.PAGE,
        firms.PAGE,
    ),
    "Other settings": (pairs.PAGE, market_wages.PAGE, maps.PAGE, estimation.PAGE),
    "Other theories": (
        rivals.PAGE,
        managers.PAGE,
        extrapolation.PAGE,
        learning.PAGE,
        confidence.PAGE,
    ),
}
"""The pages in the last tab's menu, under their headings."""

LESSONS = lessons.PAGE

LISTED = [*TABS, *(page for group in MORE.values() for page in group), LESSONS]
PAGES = {page.path: page for page in (*LISTED, lessons.EXERCISES_ALONE)}

OPTIONS: tuple[type[Settings], ...] = (
    *dict.fromkeys(group for page in PAGES.values() for group in page.settings),
    WhatIf,
)
