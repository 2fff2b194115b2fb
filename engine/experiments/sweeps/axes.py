"""What a sweep may vary, and over which values."""

import dataclasses
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Self

import numpy as np

from engine.base.errors import InvalidInput, quoted
from engine.base.settings import Count, Number
from engine.model.parameters import FIRM_BELIEFS, LENDER_BELIEFS, Parameters

_SIDES = {"firms_theta": FIRM_BELIEFS, "lenders_theta": LENDER_BELIEFS}
_NUMBERS = {n: s for n, s in Parameters.declared().items() if isinstance(s, Number)}
_THETA = _NUMBERS["theta"]

VARIABLES: dict[str, Number] = {
    "theta": _THETA,
    "firms_theta": dataclasses.replace(_THETA, label="Firms' overreaction"),
    "lenders_theta": dataclasses.replace(_THETA, label="Lenders' overreaction"),
} | {name: setting for name, setting in _NUMBERS.items() if name != "sigma_pi"}
"""What a sweep may vary, by name. `sigma_pi` is left out, since no summary depends on it."""

# The default ranges. Each holds all four presets. None depends on the current economy, so a map
# stays put when one of its points is loaded. Other parameters take their whole range.
_USUAL = {
    "extrapolation": (0, 0.8),
    "gamma": (0, 0.4),
    "eta_k": (2, 6),
    "phi": (0.04, 0.2),
    "eta_f": (0, 0.08),
    "eta_d": (0, 0.2),
    "rho_z": (0.55, 0.95),
    "sigma_z": (0.06, 0.26),
    "rho_a": (0.58, 0.98),
    "sigma_a": (0.003, 0.015),
    "alpha": (0.21, 0.29),
    "nu": (0.46, 0.54),
    "delta": (0.06, 0.14),
    "r": (0.02, 0.06),
    "tau": (0, 0.4),
    "wage": (0.42, 0.58),
    "largest_start": (2, 10),
    "smallest_loan": (0.05, 1),
    "width_a": (1, 1.6),
    "n_z": (3, 7),
    "n_a": (3, 9),
    "n_k": (20, 40),
    "n_b": (20, 40),
}
USUAL_POINTS, MOST_POINTS = 9, 10_000
_POINTS = Count(label="The number of points", meaning="", low=2, high=MOST_POINTS)
_DIGITS = 8  # significant; so that a value reads 0.15 in a link, not 0.15000000000000002


@dataclass(frozen=True)
class Axis:
    """One of the `VARIABLES`, and the values that a sweep gives it."""

    name: str
    values: tuple[float, ...]

    @classmethod
    def read(cls, text: str) -> Self:
        """The axis that is written NAME or NAME=LOW:HIGH[:POINTS]."""
        name, equals, span = (part.strip() for part in text.partition("="))
        parts = span.split(":") if equals else []
        if len(parts) not in (0, 2, 3):
            raise InvalidInput(f"Vary NAME or NAME=LOW:HIGH[:POINTS], not {quoted(text)}.")
        points = _POINTS.parse("vary", parts[2]) if parts[2:] else USUAL_POINTS
        return cls.spanning(name, tuple(parts[:2]), points)

    @classmethod
    def spanning(cls, name: str, span: tuple[object, ...] | None, points: int) -> Self:
        """An axis of `points` evenly spaced values over `span`, or else over the usual range.

        Both ends are included. Numbers of nodes are rounded, which may leave fewer values.
        """
        if name not in VARIABLES:
            raise InvalidInput(f"A sweep can vary {', '.join(VARIABLES)}; not {quoted(name)}.")
        setting = VARIABLES[name]
        bounds = span or _USUAL.get(name, (setting.low, setting.high))
        low, high = (setting.parse(name, end) for end in bounds)
        if low is None or high is None:
            raise InvalidInput(f"The range of “{setting.label}” must be two numbers.")
        spaced = np.linspace(low, high, points).tolist()
        if isinstance(setting, Count):
            spaced = [int(low + setting.step * round((x - low) / setting.step)) for x in spaced]
        else:
            spaced = [float(f"{x:.{_DIGITS}g}") for x in spaced]
        if spaced[0] >= spaced[-1]:
            raise InvalidInput(
                f"The range of “{setting.label}” must rise, and not go from {low:g} to {high:g}."
            )
        return cls(name, tuple(dict.fromkeys(spaced)))

    @property
    def setting(self) -> Number:
        """The declaration of the variable, with its label and its range."""
        return VARIABLES[self.name]

    @property
    def short_name(self) -> str:
        """The variable's name inside a sentence."""
        label = self.setting.label
        return "θ" if self.name == "theta" else label[0].lower() + label[1:]

    def at(self, value: float) -> str:
        """A place on this axis in words, as in "θ = 0.5"."""
        return f"{self.short_name} = {value:.4g}"

    @property
    def moves(self) -> tuple[str, ...]:
        """The parameters that take this axis's value."""
        return _SIDES.get(self.name, (self.name,))

    def place_of(self, parameters: Parameters) -> float | None:
        """Where an economy lies along this axis; None if the parameters that it moves differ."""
        first, *others = {parameters.in_force(name) for name in self.moves}
        return None if others else first

    def applied(self, values: Mapping[str, object], value: float) -> dict[str, object]:
        """A copy of the settings `values`, with this axis's parameters set to `value`."""
        return {**values, **dict.fromkeys(self.moves, value)}
