"""Estimation by the simulated method of moments. Nothing long happens until Start is pressed."""

import secrets
from functools import partial

import numpy as np

from cache import estimations
from components.charts import estimates
from components.charts import estimation as charts
from components.charts.estimation import Fitted
from components.charts.rivals import other_strengths
from components.controls.moment_upload import MOMENT_UPLOAD
from components.drawing.blocks import Button, Buttons, Prose
from components.page import Blocks, Page
from engine.estimation.bounds import ESTIMABLE
from engine.estimation.estimator import most_solves
from engine.estimation.options import (
    MOST_SOLVES,
    EstimationOptions,
    EstimationState,
    ticket,
)
from engine.estimation.problem import NOISE
from engine.estimation.stages import Attempt, Checkpoints, stages
from engine.experiments.moments import PanelOptions
from engine.experiments.study import Setup
from engine.model.holders import IdleStrength
from engine.model.parameters import ESTIMATES

Changes = dict[str, str | float | None]

_CHECKPOINTS = Checkpoints(
    estimations.stored_evaluations, estimations.sure_evaluations, estimations.store
)


def _with_noise(name: str) -> Changes:
    return {"free_parameters": f"{ESTIMABLE[name].label}, {ESTIMABLE[NOISE].label}"}


def _actions(found: Attempt) -> list[Button]:
    if found.result:
        return [estimates.open_button(found.result)]
    if found.started:
        return [Button(label="Stop", changes={"started": None, "stopped": secrets.token_hex(3)})]
    most = f"at most {most_solves(found.problem, found.budget):,} solves"
    label = f"Carry on: {most} in all" if found.saved else f"Start: {most}"
    start: Changes = {"started": ticket(found.problem, found.budget), "stopped": None}
    return [] if found.obstacle else [Button(label=label, changes=start)]


def _fits(found: Attempt) -> list[Fitted]:
    fits = [Fitted("Starting point", "data", found.at_start)]
    if found.result:
        moments = np.array([one.estimate for one in found.result.moments.values()], float)
        fits.append(Fitted("Estimate", "current", moments))
    elif found.saved:
        fits.append(Fitted("Best point so far", "current", found.saved.moments))
    return fits


def _search(found: Attempt) -> Blocks:
    result, verdict = found.result, "It is under way."
    if result:
        yield estimates.estimates_table(result)
        verdict = (
            "It has converged." if result.converged else "It ran out of points before it converged."
        )
    elif found.started:
        yield Prose(id="estimates", paragraphs=["The estimates will appear here."])
    if found.history:
        yield charts.search_chart(found.history, verdict)
    elif found.saved:
        yield charts.search_chart(found.saved.history, "It is not running now.")
    if result:
        yield from (estimates.draws_table(result), estimates.sensitivity_table(result))


def draw(setup: Setup, found: Attempt | IdleStrength) -> Blocks:
    if isinstance(found, IdleStrength):
        yield from other_strengths(found, setup.parameters, _with_noise)
        return
    own, fits = bool(setup.options(EstimationState).own_moments), _fits(found)
    if found.obstacle:
        yield Prose(id="obstacle", paragraphs=[found.obstacle])
    published = Button(label="Use the published moments", changes={"own_moments": None})
    if buttons := _actions(found) + [published] * own:
        yield Buttons(id="actions", buttons=buttons)
    if found.saved:
        yield estimates.saved_progress(found.saved)
    yield charts.fit_chart(found.problem.targets, fits)
    yield from _search(found)
    yield charts.IDEA
    yield charts.moments_table(found.problem, fits, own=own)
    yield charts.command(setup.values, found.problem, found.budget, own=own)


PAGE = Page(
    path="/estimation",
    name="Estimation",
    summary="Which parameters bring simulated firms closest to real ones?",
    experiment=partial(stages, _CHECKPOINTS),
    draw=draw,
    options=(EstimationOptions,),
    hidden=(EstimationState, PanelOptions),
    shortcuts={
        "Overreaction and noise": {"free_parameters": None, "solve_budget": None},
        "The paper's ten": {
            "free_parameters": ", ".join(ESTIMABLE[name].symbol for name in ESTIMATES),
            "solve_budget": MOST_SOLVES,
        },
    },
    tool=MOMENT_UPLOAD,
    slow=True,
    slow_with="started",
    compares=False,
)
