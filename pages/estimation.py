"""Estimation by the simulated method of moments. Nothing long happens until Start is pressed."""

import secrets
from collections.abc import Generator

import numpy as np

from cache import estimations
from components.charts import estimates
from components.charts import estimation as charts
from components.charts.estimation import Fitted
from components.charts.rivals import other_strengths
from components.controls.moment_upload import MOMENT_UPLOAD
from components.drawing.blocks import Block, Button, Buttons, Prose
from components.page import Blocks, Page
from engine.base.caveats import IN_WORDS
from engine.estimation.bounds import ESTIMABLE
from engine.estimation.checkpoint import saving
from engine.estimation.checks import OF_SOLUTIONS
from engine.estimation.estimator import estimate, most_solves
from engine.estimation.evaluation import Evaluation, observe
from engine.estimation.ledger import Ledger
from engine.estimation.options import (
    MOST_SOLVES,
    EstimationOptions,
    EstimationState,
    obstacle,
    problem_of,
    ticket,
)
from engine.estimation.problem import NOISE, Problem
from engine.estimation.progress import progress
from engine.estimation.result import Result
from engine.estimation.search import population, search
from engine.experiments.moments import PanelOptions
from engine.experiments.study import Study
from engine.model.holders import IdleStrength
from engine.model.parameters import ESTIMATES, Parameters
from engine.solver.kernels.threads import one_thread

Changes = dict[str, str | float | None]


def _with_noise(name: str) -> Changes:
    return {"free_parameters": f"{ESTIMABLE[name].label}, {ESTIMABLE[NOISE].label}"}


def blocks(study: Study) -> Blocks:
    try:
        problem, state = problem_of(study.values), study.options(EstimationState)
    except IdleStrength as idle:
        yield from other_strengths(idle, study.parameters, _with_noise)
        return
    budget, own = study.options(EstimationOptions).solve_budget, bool(state.own_moments)
    here = observe(problem, problem.starting_point, study.current())
    fits = [Fitted("Starting point", "data", here.at(study.parameters.sigma_pi))]
    others = [Button(label="Use the published moments", changes={"own_moments": None})] * own
    start: Changes = {"started": ticket(problem, budget), "stopped": None}
    most = f"at most {most_solves(problem, budget):,} solves"

    if reason := obstacle(problem, budget, problem.start.grid_size):
        yield Prose(id="obstacle", paragraphs=[reason])
        yield from [Buttons(id="actions", buttons=others)] * own
    elif state.started == start["started"]:
        stop: Changes = {"started": None, "stopped": secrets.token_hex(3)}
        yield Buttons(id="actions", buttons=[Button(label="Stop", changes=stop)])
        yield charts.fit_chart(problem.targets, fits)
        yield Prose(id="estimates", paragraphs=["The estimates will appear here."])
        result = yield from _run(study, problem, budget, here)
        study.warn(*(IN_WORDS(text=w) for w in result.warnings if not w.startswith(OF_SOLUTIONS)))
        moments = np.array([found.estimate for found in result.moments.values()], float)
        fits.append(Fitted("Estimate", "current", moments))
        yield Buttons(id="actions", buttons=[estimates.open_button(result), *others])
        yield estimates.estimates_table(result)
        yield estimates.draws_table(result)
        yield estimates.sensitivity_table(result)
    elif problem.searched and (saved := progress(problem, estimations.sure_evaluations(problem))):
        carry_on = Button(label=f"Carry on: {most} in all", changes=start)
        yield Buttons(id="actions", buttons=[carry_on, *others])
        yield estimates.saved_progress(saved)
        fits.append(Fitted("Best point so far", "current", saved.moments))
        yield charts.fit_chart(problem.targets, fits)
        yield charts.search_chart(saved.history, "It is not running now.")
    else:
        yield Buttons(
            id="actions", buttons=[Button(label=f"Start: {most}", changes=start), *others]
        )
    yield charts.fit_chart(problem.targets, fits)
    yield charts.IDEA
    yield charts.moments_table(problem, fits, own=own)
    yield charts.command(study.values, problem, budget, own=own)


def _run(
    study: Study, problem: Problem, budget: int, here: Evaluation
) -> Generator[Block, None, Result]:
    """On one thread, from whatever an earlier attempt has left."""
    stored = estimations.stored_evaluations(problem, study.follow("a stored point, as a check"))
    ledger = Ledger(problem, [*stored, here])
    total, size = most_solves(problem, budget), population(problem)

    def report(rounds: int, residual: float) -> None:
        done = min(len(ledger), total)
        study.report(f"Estimating: {done:,} of at most {total:,} solves", done / total)

    with one_thread(), saving(ledger, budget, estimations.store) as keep:
        ledger.on_entry, ledger.on_round = keep, report
        # Each pass replays the earlier generations from the ledger, and adds one.
        for so_far in range(2 * size, budget + 1, size) if problem.searched else ():
            found = search(ledger, so_far)
            yield charts.search_chart(found.history, "It is under way.")
            if found.converged:
                break
        result = estimate(ledger, budget)
        # The study now speaks for this solution's quality, and the scenario opens at once.
        study.solve(Parameters().replace(**result.economy | estimates.rounded(result)), "Estimate")
    if problem.searched:
        verdict = (
            "It has converged." if result.converged else "It ran out of points before it converged."
        )
        yield charts.search_chart(result.history, verdict)
    return result


PAGE = Page(
    path="/estimation",
    name="Estimation",
    summary="Which parameters bring simulated firms closest to real ones?",
    blocks=blocks,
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
