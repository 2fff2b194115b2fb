"""How far results on the fine grid are from those on the finer one, with nine macro nodes.

    python -m benchmarks.accuracy [--write]

`--write` puts the table in docs/model/solving.md. Exits with status 1 if, near the estimates, the
finer grid moves investment's fall after a boom by 0.3 points or more.
"""

import argparse
import sys
from pathlib import Path

from engine import Parameters, Solution, solve
from engine.experiments.girf import GirfOptions, impulse_response
from engine.experiments.nonlinearity import investment_curve
from engine.experiments.steady import steady_state
from engine.model.holders import made_rational
from engine.model.parameters import FIRM_BELIEFS, LENDER_BELIEFS

LIMIT = 0.3

PAGE = Path(__file__).parents[1] / "docs/model/solving.md"
START, END = "<!-- generated: python -m benchmarks.accuracy --write -->", "<!-- end generated -->"

_USUAL = Parameters()
NEAR_THE_ESTIMATES = {
    "`nber2021`": _USUAL,
    "θ = 0.9": _USUAL.replace(theta=0.9),
    "θ = 1.2": _USUAL.replace(theta=1.2),
    "γ = 0.2": _USUAL.replace(gamma=0.2),
    "ηk = 3.3": _USUAL.replace(eta_k=3.3),
    "Firms only": made_rational(_USUAL, *LENDER_BELIEFS),
    "Lenders only": made_rational(_USUAL, *FIRM_BELIEFS),
    "θ = 0": _USUAL.replace(theta=0),
    "`aer2026`": Parameters.preset("aer2026"),
}
FURTHER_AWAY = {"θ = 1.4": _USUAL.replace(theta=1.4), "γ = 0.4": _USUAL.replace(gamma=0.4)}

_COLUMNS = {  # each heading, and the factor that gives its unit
    "capital": ("Capital", 1),
    "default": ("Defaults, %", 100),
    "rollover_spread": ("Spread, %", 100),
    "impact_investment": ("Investment on impact, %", 1),
    "change_after_slump": ("After a slump, %", 1),
    "change_after_boom": ("After a boom, %", 1),
}


def measured(solution: Solution) -> dict[str, float]:
    """The long-run means, the first year of the response to −1 sd, and three points of Figure 3."""
    economy, sigma = solution.economy, solution.parameters.sigma_a
    impact = impulse_response(economy, GirfOptions(years=2, reading="level"), sigma)
    curve = investment_curve(economy, sigma, "change", (-1.5, 1, 1.5))
    after = (f"change_after_{past}" for past in ("slump", "one_sd", "boom"))
    found = steady_state(economy) | {f"impact_{name}": gaps[0] for name, gaps in impact.items()}
    return found | dict(zip(after, curve, strict=True))


def main() -> int:
    parser = argparse.ArgumentParser(description="Compare the fine grid with the finer one.")
    parser.add_argument("--write", action="store_true", help="put the table in the docs")
    write = parser.parse_args().write
    headings = " | ".join(heading for heading, _ in _COLUMNS.values())
    lines, worst = [f"| Economy | {headings} |", "|---" * (1 + len(_COLUMNS)) + "|"], 0.0
    print(*lines, sep="\n")
    for name, economy in (NEAR_THE_ESTIMATES | FURTHER_AWAY).items():
        fine, finer = (measured(solve(economy.replace(grid=grid))) for grid in ("fine", "finer"))
        cells = (
            f"{unit * fine[key]:.2f} ({unit * finer[key]:.2f})".replace("-", "−")
            for key, (_, unit) in _COLUMNS.items()
        )
        lines.append(f"| {name} | {' | '.join(cells)} |")
        print(lines[-1], flush=True)
        if name in NEAR_THE_ESTIMATES:
            worst = max(worst, abs(fine["change_after_boom"] - finer["change_after_boom"]))
    print(f"\nNear the estimates, the fall after a boom moves by {worst:.2f} (limit {LIMIT}).")
    if write:
        before, rest = PAGE.read_text("utf-8").split(START)
        parts = before + START, "\n".join(lines), END + rest.split(END)[1]
        PAGE.write_text("\n\n".join(parts), "utf-8")
    return int(worst >= LIMIT)


if __name__ == "__main__":
    sys.exit(main())
