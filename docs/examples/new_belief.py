"""Add a rule of belief. In `engine/model/rules.py`, it would also appear in the dashboard."""

from typing import Any

from scipy.stats import norm

from engine import belief_rule, run


@belief_rule("Sticky")
def sticky(true: Any, x: Any, news: Any, theta: float) -> Any:
    """Underreaction: a share theta of the news goes unnoticed. `x` and `news` are arrays."""
    return norm(loc=true.rho * (x - theta * news), scale=true.sigma)


# The comparison picks up every rule. Small grids keep it quick.
facts = run("rivals", theta=0.5, grid="paper", n_z=3, n_k=12, n_b=12)["result"]["sticky"]["facts"]
print(f"Slope of forecast errors on investment: {facts['forecast_errors']:+.2f}")
