"""The published results on fragility, 2007-09, market wages and persistence."""

from collections.abc import Iterator

from engine.experiments import crisis, nonlinearity
from engine.experiments.beliefs import equivalent_persistence
from engine.experiments.equilibrium import current_equilibrium
from engine.experiments.nonlinearity import PRIORS
from engine.replication import claims
from engine.replication.row import Row, Studies


def rows(studies: Studies) -> list[Row]:
    return [*_fragility(studies), _crisis(studies), _wages(studies), *_persistence(studies)]


def _fragility(studies: Studies) -> Iterator[Row]:
    """Figure 3 prints no numbers, so these are its words and the ends of its axis."""
    study = studies(preset="nber2021", benchmark="estimated", reading="change")
    curves = nonlinearity.run_lenders(study)
    both, neither, firms = (curves[name] for name in ("current", "rational", "rational_lenders"))
    flatness = (neither[0] - neither[-1]) / (both[0] - both[-1])
    for quantity, allowed, ours in (
        ("Response after a slump, % (“positive”, footnote 17)", (0.0, 4.0), both[0]),
        (
            "Response after a boom, less the rational one, points",
            (-8.0, -1.0),
            both[-1] - neither[-1],
        ),
        ("Rational slope over diagnostic (“almost the same” throughout)", (-0.25, 0.25), flatness),
    ):
        yield Row(
            claim=claims.FRAGILITY,
            source="2021, Figure 3",
            quantity=quantity,
            preset="nber2021",
            paper=allowed,
            ours=ours,
            digits=2,
        )
    yield Row(
        claim=claims.LENDERS,
        source="2021, Figure 5",
        quantity="Share of the extra fall left with rational lenders (“about halfway”)",
        preset="nber2021",
        paper=0.5,
        ours=(firms[-1] - neither[-1]) / (both[-1] - neither[-1]),
        digits=1,
    )


def _crisis(studies: Studies) -> Row:
    study = studies(preset="nber2021", spreads=crisis.PAPER_LEVELS, match="levels")
    found = crisis.episode(study)
    return Row(
        claim=claims.CRISIS,
        source="2021, Figure 4",
        quantity="TFP growth in 2008-09, %",
        preset="nber2021",
        paper=-1.5,
        ours=crisis.changes(found.current, "log_a")[-1],
        digits=1,
        comparable=False,
        cause="Unknown. The paper's issue spread does not pin down TFP, and its starting point is "
        "not stated. Ours inverts the rollover spread, another series, so it is no test."
        + " A target is out of reach."
        * (not all(match.matched for match in found.matches)),
    )


def _wages(studies: Studies) -> Row:
    found = current_equilibrium(studies(preset="nber2021", reading="change"))
    growth = {
        reading: 100 * (curve[PRIORS.index(1)] / curve[PRIORS.index(0)] - 1)
        for reading, curve in found.response.items()
    }
    return Row(
        claim=claims.WAGES,
        source="2021, Figure 7",
        quantity="Growth of the response after a 1 sd boom, %",
        preset="nber2021",
        paper=40,
        ours=growth["change"],
        digits=0,
        cause=f"Unknown. The level reading gives {growth['level']:.0f}, and the innovation reading "
        f"{growth['innovation']:.0f}." + " The wage rule did not converge." * (not found.converged),
    )


def _persistence(studies: Studies) -> Iterator[Row]:
    p = studies(preset="aer2026").parameters
    for name, rho, paper in (("firm", p.rho_z, 1.0071), ("macro", p.rho_a, 1.0346)):
        yield Row(
            claim=claims.PUBLISHED,
            source="2025, B.6",
            quantity=f"Equivalent persistence of {name} TFP, from the rounded estimates",
            preset="aer2026",
            paper=paper,
            ours=equivalent_persistence(round(rho, 3), round(p.theta, 3)),
            digits=4,
        )
