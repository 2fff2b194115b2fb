"""Which parameters are estimated, and between which values."""

import re

from engine.base.errors import InvalidInput, quoted
from engine.base.settings import Number
from engine.model.names import leading_name
from engine.model.parameters import GRID_SIZES, LEVERS, RANGES, Parameters

Bounds = dict[str, tuple[float, float]]

ESTIMABLE = {
    name: setting
    for name, setting in Parameters.declared().items()
    if isinstance(setting, Number) and name not in (*GRID_SIZES, *LEVERS, *RANGES)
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

_BETWEEN = ",; \t\n"
_SPAN = re.compile(r"\s*=\s*((?:\s*:\s*|\s+to\s+|,(?=\d)|[^\s,;])*)")


def usual_bounds(name: str) -> tuple[float, float]:
    """The lowest and the highest value that a search tries, unless the user gives bounds."""
    return _NARROWER.get(name, (float(ESTIMABLE[name].low), float(ESTIMABLE[name].high)))


def read_bounds(text: str, start: Parameters) -> Bounds:
    """The parameters that `text` asks to estimate, each with its bounds.

    The text is like "theta, gamma=0:0.4" or "θ, Recovery = 0 to 0.4". A parameter without bounds
    gets the usual ones, stretched to hold its value in `start`.
    """
    found: Bounds = {}
    while text := text.lstrip(_BETWEEN):
        name, text = leading_name(text.removeprefix("and "))
        label = Parameters.declared()[name].label
        if name in GRID_SIZES:
            raise InvalidInput(f"“{label}” is the size of a grid, and cannot be estimated.")
        if name in RANGES:
            raise InvalidInput(f"“{label}” is the end of a range, and cannot be estimated.")
        if name in LEVERS:
            raise InvalidInput(f"“{label}” is a lever of policy, and cannot be estimated.")
        if name not in ESTIMABLE:
            raise InvalidInput(f"“{label}” is not a number, and cannot be estimated.")
        if name in found:
            raise InvalidInput(f"“{label}” is listed twice among the estimated parameters.")
        low, high = usual_bounds(name)
        value = getattr(start, name)
        found[name] = min(low, value), max(high, value)
        if span := _SPAN.match(text):
            found[name], text = _span(name, span[1]), text[span.end() :]
    if not found:
        raise InvalidInput("Name at least one parameter to estimate, such as Overreaction.")
    return {name: found[name] for name in ESTIMABLE if name in found}


def _span(name: str, text: str) -> tuple[float, float]:
    setting = ESTIMABLE[name]
    try:
        low, high = map(setting.convert, re.split(r":|\sto\s", text))
        if low < high:
            return low, high
    except (TypeError, ValueError):
        pass
    raise InvalidInput(
        f"The bounds of “{setting.label}” must be LOW:HIGH or LOW to HIGH, each {setting.allowed} "
        f"with a decimal point and LOW below HIGH, not {quoted(text)}."
    )
