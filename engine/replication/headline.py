"""The published numbers on beliefs, fragility and 2007-09."""

from engine.experiments import crisis, nonlinearity
from engine.experiments.beliefs import equivalent_persistence
from engine.replication.row import Row, Studies


def rows(studies: Studies) -> list[Row]:
    return [*_persistence(studies), _halfway(studies), *_crisis(studies)]


def _persistence(studies: Studies) -> list[Row]:
    p = studies(preset="aer2026").parameters
    return [
        Row(
            source="2025, B.6",
            quantity=f"Equivalent persistence of {name} TFP, from the rounded estimates",
            preset="aer2026",
            paper=paper,
            ours=equivalent_persistence(round(rho, 3), round(p.theta, 3)),
            digits=4,
        )
        for name, rho, paper in (("firm", p.rho_z, 1.0071), ("macro", p.rho_a, 1.0346))
    ]


def _halfway(studies: Studies) -> Row:
    curves = nonlinearity.run_lenders(studies(preset="nber2021", benchmark="estimated"))
    both, neither, firms = (curves[n][-1] for n in ("current", "rational", "rational_lenders"))
    return Row(
        source="2021, section 7.1",
        quantity="Share of the extra fall after a boom that remains with rational lenders "
        "(“about halfway”)",
        preset="nber2021",
        paper=0.5,
        ours=(firms - neither) / (both - neither),
        digits=2,
    )


def _crisis(studies: Studies) -> list[Row]:
    found = crisis.episode(studies(preset="nber2021", spreads=(3.08, 1.6, 4.5), match="levels"))
    cause = (
        "The paper does not state its starting point, and its issue spread cannot be inverted for "
        "TFP here. Ours is the rollover spread, after a downturn."
    )
    if not all(match.matched for match in found.matches):
        cause += " A target is out of reach, so this is the closest path."
    spreads = [100 * year["rollover_spread"] for year in found.current]
    numbers = (
        ("Spread in 2004-07, %", 1.6, spreads[1]),
        ("Spread in 2008-09, %", 4.5, spreads[2]),
        ("TFP growth in 2008-09, %", -1.5, crisis.changes(found.current, "log_a")[-1]),
    )
    return [
        Row(
            source="2021, section 6.2",
            quantity=quantity,
            preset="nber2021",
            paper=paper,
            ours=ours,
            digits=1,
            cause=cause,
        )
        for quantity, paper, ours in numbers
    ]
