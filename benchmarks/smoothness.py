"""How steadily investment's fall after a boom moves along each slider.

    python -m benchmarks.smoothness [--grid G] [--macro-nodes N]

Roughness is the root mean square distance, in points, of nine equally spaced results from their
best parabola. Exits with status 1 if any is over the limit.
"""

import argparse
import sys
from collections.abc import Sequence

import numpy as np

from engine import Parameters, solve
from engine.experiments.nonlinearity import investment_curve
from engine.model.holders import made_rational
from engine.model.parameters import FIRM_BELIEFS, GRID, LENDER_BELIEFS

LIMIT = 0.12

SPANS = {
    "theta": (0.6, 1.0),
    "gamma": (0.0, 0.24),
    "eta_k": (2.5, 3.5),
    "phi": (0.07, 0.15),
    "eta_f": (0.005, 0.029),
    "eta_d": (0.01, 0.05),
    "largest_start": (2.0, 4.0),
    "wage": (0.46, 0.54),
    "leverage_cap": (0.5, 0.9),
    "interest_deduction": (0.2, 1.0),
    "lean": (0.0, 0.008),
}
RATIONAL = {"Both": (), "Firms only": LENDER_BELIEFS, "Lenders only": FIRM_BELIEFS}


def roughness(values: Sequence[float]) -> float:
    x = np.arange(len(values))
    return float(np.std(values - np.polyval(np.polyfit(x, values, 2), x)))


def after_boom(p: Parameters) -> float:
    return investment_curve(solve(p).economy, p.sigma_a, "change", [1.5])[0]


def main() -> int:
    parser = argparse.ArgumentParser(description="Measure roughness along the sliders.")
    parser.add_argument("--grid", choices=GRID.options, default="fine")
    parser.add_argument("--macro-nodes", type=int, help="default: automatic")
    arguments = parser.parse_args()
    preset = Parameters(grid=arguments.grid, n_a=arguments.macro_nodes)
    spans = [f"`{name}` {low:g} to {high:g}" for name, (low, high) in SPANS.items()]
    print(f"| Who overreacts | {' | '.join(spans)} |\n{'|---' * (1 + len(SPANS))}|")
    worst = 0.0
    for who, beliefs in RATIONAL.items():
        base = made_rational(preset, *beliefs)
        row = [
            roughness([after_boom(base.replace(**{name: x})) for x in np.linspace(*span, 9)])
            for name, span in SPANS.items()
        ]
        print(f"| {who} | {' | '.join(f'{value:.2f}' for value in row)} |", flush=True)
        worst = max(worst, *row)
    return int(worst > LIMIT)


if __name__ == "__main__":
    sys.exit(main())
