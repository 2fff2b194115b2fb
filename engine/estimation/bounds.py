"""Which parameters are estimated, and between which values."""

import re

from engine.base.errors import InvalidInput, quoted
from engine.base.settings import Number, unknown_setting
from engine.model.parameters import GRID_SIZES, Parameters

Bounds = dict[str, tuple[float, float]]

ESTIMABLE = {
    name: setting
    for name, setting in Parameters.declared().items()
    if isinstance(setting, Number) and name not in GRID_SIZES
}

# They hold all four presets, and leave out corners in which every firm is at the grid's edge.
_NARROWER = {
    "rho_z": (0.5, 0.95),
    "sigma_z": (0.05, 0.3),
    "eta_k": (1.0, 6.0),
    "phi": (0.0, 0.25),
    "gamma": (0.0, 0.5),
    "sigma_a": (0.003, 0.015),
    "eta_f": (0.0, 0.1),
    "eta_d": (0.0, 0.2),
}


def usual_bounds(name: str) -> tuple[float, float]:
    return _NARROWER.get(name, (float(ESTIMABLE[name].low), float(ESTIMABLE[name].high)))


def read_bounds(text: str, start: Parameters) -> Bounds:
    """From "theta, gamma=0:0.4". The usual bounds stretch to hold the starting value."""
    found: Bounds = {}
    for item in re.sub(r"\s*([=:])\s*", r"\1", text).replace(",", " ").split():
        name, equals, span = item.partition("=")
        if name in GRID_SIZES:
            raise InvalidInput(f"{name} is the size of a grid, and cannot be estimated.")
        if name not in ESTIMABLE:
            raise InvalidInput(str(unknown_setting(name, ESTIMABLE)))
        if name in found:
            raise InvalidInput(f"{name} is listed twice among the estimated parameters.")
        low, high = usual_bounds(name)
        value = getattr(start, name)
        found[name] = _span(name, span) if equals else (min(low, value), max(high, value))
    if not found:
        raise InvalidInput("Name at least one parameter to estimate, such as theta.")
    return {name: found[name] for name in ESTIMABLE if name in found}


def _span(name: str, text: str) -> tuple[float, float]:
    try:
        low, high = map(ESTIMABLE[name].convert, text.split(":"))
        if low < high:
            return low, high
    except (TypeError, ValueError):
        pass
    raise InvalidInput(
        f"The bounds of {name} must be LOW:HIGH, each {ESTIMABLE[name].allowed} with a decimal "
        f"point and LOW below HIGH, not {quoted(text)}."
    )
