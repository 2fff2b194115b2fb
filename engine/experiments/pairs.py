"""The nonlinearity at a high and a low value of each of seven parameters (appendix A.9)."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import Any

from engine.base import caveats
from engine.base.settings import Number
from engine.experiments.nonlinearity import PRIORS, curve_of
from engine.experiments.study import Study
from engine.model.parameters import Parameters

# Low and high, around the `aer2026` estimates.
PAIRS = {
    "rho_z": (0.6, 0.75),
    "sigma_z": (0.2, 0.3),
    "eta_k": (3.7, 4.3),
    "phi": (0.05, 0.25),
    "gamma": (0.15, 0.30),
    "eta_f": (0.005, 0.025),
    "eta_d": (0.05, 0.15),
}
SIDES = ("low", "high")


@dataclass(frozen=True)
class Variant:
    """The nonlinearity curve, in percent, with one parameter at its "low" or "high" value."""

    parameter: str
    side: str
    value: float
    response: list[float]


def scaled(study: Study, name: str, published: float) -> float:
    """The appendix's value `published` for a parameter, rescaled to the current economy.

    The result stands to the current value as `published` stands to the `aer2026` estimate, and is
    held within the parameter's range.
    """
    setting = Parameters.declared()[name]
    assert isinstance(setting, Number)
    ratio = getattr(study.parameters, name) / getattr(Parameters.preset("aer2026"), name)
    value = min(max(published * ratio, setting.low), setting.high)
    if value != published * ratio:
        study.warn(caveats.HELD_IN_RANGE(label=setting.label, value=value))
    return float(value)


def variants(study: Study) -> Iterator[Variant]:
    """Yield the low and the high variant of each parameter in `PAIRS`, as each is solved."""
    for name, pair in PAIRS.items():
        for side, published in zip(SIDES, pair, strict=True):
            value = scaled(study, name, published)
            label = f"{Parameters.declared()[name].label}, {side}"
            moved = study.parameters.replace(**{name: value})
            yield Variant(name, side, value, curve_of(study, study.solve(moved, label, keep=False)))


@dataclass(frozen=True)
class Pairs:
    """The curves of the current economy and its benchmark, and the variants solved so far."""

    baseline: list[float]
    rational: list[float] = field(default_factory=list)
    variants: list[Variant] = field(default_factory=list)

    @property
    def is_complete(self) -> bool:
        """Whether every variant has been solved."""
        return len(self.variants) == len(PAIRS) * len(SIDES)


def stages(study: Study) -> Iterator[Pairs]:
    """The current economy's curve, its benchmark's, and then one variant after another."""
    yield (found := Pairs(curve_of(study, study.current())))
    found = replace(found, rational=curve_of(study, study.benchmark()))
    for variant in variants(study):
        yield (found := replace(found, variants=[*found.variants, variant]))


def printed(found: Pairs) -> dict[str, Any]:
    """The two main curves, and each parameter's variants under its name."""
    result: dict[str, Any] = {"prior": PRIORS, "baseline": found.baseline}
    for variant in found.variants:
        sides = result.setdefault(variant.parameter, {})
        sides[variant.side] = {"value": variant.value, "response": variant.response}
    return result | {"rational": found.rational}
