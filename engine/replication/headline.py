"""The published results on fragility, 2007-09, market wages and persistence."""

from collections.abc import Iterator
from functools import partial

from engine.experiments import crisis, nonlinearity
from engine.experiments.beliefs import equivalent_persistence
from engine.experiments.crisis_targets import PAPER_LEVELS
from engine.experiments.market_wages import current_equilibrium
from engine.experiments.nonlinearity import PRIORS
from engine.replication import claims
from engine.replication.row import Asked, Row, Studies


def rows(studies: Studies) -> list[Row]:
    return [*_fragility(studies), _crisis(studies), _wages(studies), *_persistence(studies)]


def _fragility(studies: Studies) -> Iterator[Row]:
    """Figure 3 prints no numbers, so these are its words and the ends of its axis."""
    settings: Asked = {"preset": "nber2021", "benchmark": "estimated", "reading": "change"}
    curves = nonlinearity.run_lenders(studies(**settings))
    both, neither, firms = (curves[name] for name in ("current", "rational", "rational_lenders"))
    gap, rational_gap, firms_gap = (curve[0] - curve[-1] for curve in (both, neither, firms))
    row = partial(Row, experiment="lenders", settings=settings)
    of_figure_3 = partial(row, claim=claims.FRAGILITY, source="2021, Figure 3", digits=2)
    quantity = "Response after a slump, % (“positive”, footnote 17)"
    yield of_figure_3(quantity=quantity, paper=(0.0, 4.0), ours=both[0])
    quantity = "Response after a boom, less the rational one, points"
    yield of_figure_3(quantity=quantity, paper=(-8.0, -1.0), ours=both[-1] - neither[-1])
    quantity = "Rational gap, in % of the gap with overreaction (“almost the same” throughout)"
    yield of_figure_3(
        quantity=quantity, paper=(-25.0, 25.0), ours=100 * rational_gap / gap, digits=0
    )
    yield row(
        claim=claims.LENDERS,
        source="2021, Figure 5",
        quantity="Share of the extra gap left with rational lenders, % (“about halfway”)",
        paper=50,
        ours=100 * (firms_gap - rational_gap) / (gap - rational_gap),
        digits=0,
    )


def _crisis(studies: Studies) -> Row:
    spreads = ", ".join(map(str, PAPER_LEVELS))
    settings: Asked = {
        "preset": "nber2021",
        "spreads": spreads,
        "match": "levels",
        "spread_noise": 0,
    }
    found = crisis.episode(studies(**settings))
    return Row(
        claim=claims.CRISIS,
        source="2021, Figure 4",
        quantity="Growth of productivity in 2008-09, with spreads matched exactly, %",
        experiment="crisis",
        settings=settings,
        paper=-1.5,
        ours=crisis.changes(found.current, "log_a")[-1],
        digits=1,
        comparable=False,
        cause="This is no test of the paper. Its spread, that on new debt, does not pin down "
        "productivity, and it does not say where it starts, so we match the rollover spread. We "
        "match the paper's levels with no noise. The page on 2007-09 opens on the data's changes "
        "with some noise, and so gives another number."
        + " One of the targets is beyond the model's reach."
        * (not all(match.matched for match in found.matches)),
    )


def _wages(studies: Studies) -> Row:
    settings: Asked = {"preset": "nber2021", "reading": "change"}
    found = current_equilibrium(studies(**settings))
    growth = {
        reading: 100 * (curve[PRIORS.index(1)] / curve[PRIORS.index(0)] - 1)
        for reading, curve in found.response.items()
    }
    return Row(
        claim=claims.WAGES,
        source="2021, Figure 7",
        quantity="How much a boom of one standard deviation adds to the fall, %",
        experiment="equilibrium",
        settings=settings,
        paper=40,
        ours=growth["change"],
        digits=0,
        cause=f"We have not found the cause. The level reading gives {growth['level']:.0f}, and "
        f"the innovation reading {growth['innovation']:.0f}."
        + " The wage rule did not converge."
        * (not found.converged),
    )


def _persistence(studies: Studies) -> Iterator[Row]:
    p = studies(preset="aer2026").parameters
    rounded = {name: round(getattr(p, name), 3) for name in ("theta", "rho_z", "rho_a")}
    for name, rho, paper in (("a firm's", "rho_z", 1.0071), ("macro", "rho_a", 1.0346)):
        yield Row(
            claim=claims.PUBLISHED,
            source="2025, B.6",
            quantity=f"Equivalent persistence of {name} productivity, from the rounded estimates",
            experiment="beliefs",
            settings={"preset": "aer2026", **rounded},
            paper=paper,
            ours=equivalent_persistence(rounded[rho], rounded["theta"]),
            digits=4,
        )
