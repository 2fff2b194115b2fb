"""Changes to parameters, as a surprise is written: `r:0.05, sigma_z:x1.5`.

Each change is a parameter's name or label, a colon, and a value. A value with a sign is added to
the usual one, and a value after `x` multiplies it.
"""

import re
from dataclasses import dataclass
from typing import Any

from engine.base import caveats
from engine.base.caveats import Caveat
from engine.base.errors import InvalidInput, quoted
from engine.base.settings import Number, Text
from engine.model.names import leading_name
from engine.model.parameters import GRID_SIZES, Parameters

_DECLARED = Parameters.declared()
_OF_THE_NODES = ("grid", *GRID_SIZES, "width_a", "smallest_loan")
_VALUE = re.compile(r"\s*[:=]\s*([-+−x×*]?)\s*((?:,(?=\d)|[^,;\s])+)[,;\s]*(?:and\s+)?")


@dataclass(frozen=True)
class Change:
    """One parameter's new `value`, or what is added to it ("+"), or what multiplies it ("x")."""

    name: str
    how: str
    value: Any

    def of(self, p: Parameters, size: float) -> Any:
        """The value that `size` times this change gives in `p`. It may be out of range."""
        setting = _DECLARED[self.name]
        if not isinstance(setting, Number) or self.value is None:
            return self.value if size else getattr(p, self.name)
        usual = p.in_force(self.name)
        if usual is None and (self.how or size <= 0):  # there is no limit to move
            return None
        usual = setting.high if usual is None else usual
        new = {"": self.value, "+": usual + self.value, "x": usual * self.value}[self.how]
        return new if size == 1 and not self.how else float(f"{usual + size * (new - usual):.15g}")


def _change(name: str, sign: str, text: str) -> Change:
    setting = _DECLARED[name]
    called = f"“{setting.label}” ({name})"
    if name in _OF_THE_NODES:
        raise InvalidInput(f"{called} cannot change in a surprise, which keeps the usual nodes.")
    if name == "sigma_pi":
        raise InvalidInput(f"{called} cannot be a surprise, because it changes no decision.")
    if re.fullmatch(r"\d+,\d+", text):
        raise InvalidInput(f"{called} needs a decimal point, as in {text.replace(',', '.')}.")
    if not (sign and isinstance(setting, Number)):
        return Change(name, "", setting.parse(name, sign + text))
    amount = Number(label=setting.label, meaning="", low=0, high=100, step=1).parse(name, text)
    if sign in "x×*":
        return Change(name, "x", amount)
    return Change(name, "+", amount if sign == "+" else -amount)


def read_changes(text: str) -> list[Change]:
    """The changes that `text` lists. One that no surprise can make is refused by name."""
    found: dict[str, Change] = {}
    while text or not found:
        name, rest = leading_name(text) if text else ("", "")
        if not (value := _VALUE.match(rest)):
            raise InvalidInput(
                "A surprise is a parameter, a colon and a value, as in “r: 0.05” or "
                f"“r: +0.01”, not {quoted(text)}."
            )
        if name in found:
            raise InvalidInput(f"“{_DECLARED[name].label}” ({name}) is changed twice.")
        found[name], text = _change(name, value[1], value[2]), rest[value.end() :]
    return list(found.values())


@dataclass(frozen=True, kw_only=True)
class Changes(Text):
    """A setting whose text lists changes. From Python it may also be a dict of new values."""

    def parse(self, name: str, value: object) -> str:
        """The text, if it can be read."""
        if isinstance(value, dict):
            value = ",".join(f"{parameter}:{new}" for parameter, new in value.items())
        text = str(super().parse(name, value))
        try:
            read_changes(text)
        except InvalidInput as fault:
            raise InvalidInput(f"{self.label} ({name}): {fault}", name) from None
        return text


def changed(p: Parameters, text: str, size: float = 1.0) -> tuple[Parameters, list[Caveat]]:
    """`p` after `size` times the changes in `text`, and a caveat for each that is held in range."""
    values, held = {}, []
    for change in read_changes(text):
        setting, value = _DECLARED[change.name], change.of(p, size)
        if isinstance(setting, Number) and value is not None:
            if value == p.in_force(change.name) and change.name == "largest_start":
                continue  # an automatic limit can lie outside the range of those that are set
            if not setting.low <= value <= setting.high:
                value = min(max(value, setting.low), setting.high)
                held.append(caveats.HELD_IN_RANGE(label=setting.label, value=value))
        values[change.name] = value
    return p.replace(**values), held
