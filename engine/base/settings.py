"""Declare a setting once: controls, validation, links, the command line and docs follow from it."""

import dataclasses
import difflib
import functools
import math
import re
import unicodedata
from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any, ClassVar, Literal, NamedTuple, Self

from engine.base.errors import InvalidInput, quoted


class Provenance(NamedTuple):
    """Where a default value comes from."""

    status: Literal["published", "second-hand", "inferred", "unverified", "illustrative"]
    note: str


class Ambiguous(ValueError):
    """Text that can be read in two ways. The message follows the setting's name."""


@dataclass(frozen=True, kw_only=True)
class Setting(ABC):
    """What one named input means, and which values it takes."""

    label: str
    meaning: str
    symbol: str = ""
    provenance: Provenance | None = None

    @property
    @abstractmethod
    def allowed(self) -> str:
        """The values accepted, in words that follow "must be"."""

    @abstractmethod
    def convert(self, value: Any) -> Any:
        """The clean value of a Python value or its text. Raises ValueError or TypeError."""

    def parse(self, name: str, value: object) -> Any:
        """The clean value, as from `convert`, or an `InvalidInput` that names the setting."""
        try:
            return self.convert(value)
        except Ambiguous as doubt:
            raise InvalidInput(f"{self.label} ({name}): {doubt}", name) from None
        except (TypeError, ValueError, OverflowError):
            message = f"{self.label} ({name}) must be {self.allowed}, not {quoted(value)}."
            raise InvalidInput(message, name) from None


def _bounded(value: Any, low: float, high: float) -> float:
    if isinstance(value, bool) or (isinstance(value, str) and "_" in value):
        raise TypeError
    number = float(value.replace("−", "-") if isinstance(value, str) else value)
    if not (math.isfinite(number) and low <= number <= high):
        raise ValueError
    return number + 0.0  # -0.0 and 0.0 are one setting


@dataclass(frozen=True, kw_only=True)
class Number(Setting):
    """A real number. `step` spaces the slider's stops; any value in range is valid."""

    low: float
    high: float
    step: float

    @property
    def allowed(self) -> str:
        """The range, in words that follow "must be"."""
        return f"a number from {self.low:g} to {self.high:g}"

    @property
    def stops(self) -> list[float]:
        """The values at which the slider stops, from `low` upward in steps of `step`."""
        steps = math.floor(round((self.high - self.low) / self.step, 6))
        return [round(self.low + stop * self.step, 8) for stop in range(steps + 1)]

    @property
    def last_position(self) -> float:
        """The position at which the slider ends."""
        return self.high

    def convert(self, value: Any) -> float:
        """The value as a float, if it is finite and within the range."""
        return _bounded(value, self.low, self.high)


@dataclass(frozen=True, kw_only=True)
class _NumberOrWord(Number):
    """A number that may be left unset: with `word` in links and commands, or None in Python."""

    word: ClassVar[str]

    @property
    def allowed(self) -> str:
        """The range and the word for leaving it unset, in words that follow "must be"."""
        return f"{super().allowed}, or {self.word}"

    def convert(self, value: Any) -> Any:
        """The value as a number within the range, or None if it is left unset."""
        unset = value is None or (isinstance(value, str) and value.strip().lower() == self.word)
        return None if unset else super().convert(value)


NO_LIMIT = "none"
"""How links and commands write a `Limit` that is not set. In Python it is None."""


@dataclass(frozen=True, kw_only=True)
class Limit(_NumberOrWord):
    """A real number, or no limit at all."""

    word = NO_LIMIT

    @property
    def last_position(self) -> float:
        """The slider's last position: one step past the range, which stands for no limit."""
        return round(self.high + self.step, 8)


@dataclass(frozen=True, kw_only=True)
class Count(Number):
    """A whole number; an odd one if `odd`."""

    step: float = 1
    odd: bool = False

    @property
    def allowed(self) -> str:
        """The range of whole numbers, in words that follow "must be"."""
        kind = "an odd" if self.odd else "a whole"
        return f"{kind} number from {self.low:.0f} to {self.high:.0f}"

    def convert(self, value: Any) -> int:
        """The value as an integer, if it is whole, within the range and, where required, odd."""
        number = super().convert(value)
        if not number.is_integer() or (self.odd and number % 2 == 0):
            raise ValueError
        return int(number)


AUTOMATIC = "auto"
"""How links and commands write an `Automatic` number that is not set. In Python it is None."""


@dataclass(frozen=True, kw_only=True)
class Automatic(_NumberOrWord):
    """A number that is worked out from other settings, unless it is given."""

    word = AUTOMATIC


@dataclass(frozen=True, kw_only=True)
class AutomaticCount(Automatic, Count):
    """A whole number that is worked out from other settings, unless it is given."""

    step: float = 1


@dataclass(frozen=True, kw_only=True)
class Choice(Setting):
    """One of a few words. `options` maps each to its name on screen."""

    options: Mapping[str, str]

    @property
    def allowed(self) -> str:
        """The options, in words that follow "must be"."""
        return "one of " + ", ".join(self.options)

    def convert(self, value: Any) -> str:
        """The value, if it is one of the options."""
        if value not in self.options:
            raise ValueError
        return str(value)


def _decimal_comma(text: str, may_be_one: bool) -> str | None:
    """The first part of a list that looks like one number with a decimal comma.

    `1,2,3` is a list. A comma is suspect where something else divides the list, as in `0,1, 0,2`,
    where it leaves a number that nobody would write, as in `1,05` and `-0,5`, or where it is the
    only one in a list that `may_be_one` number, as in `0,5`.
    """
    parts = re.split(r"\s*[,;]\s+|\s*;|\s+,?", text)
    if (len(parts) > 1 or may_be_one) and all(part.count(",") <= 1 for part in parts):
        return next((part for part in parts if re.fullmatch(r"[-+−]?\d+,\d+", part)), None)
    odd = re.search(r"(?<![^,\s])([-+−]?\d+,0\d+|[-−]0,\d+)(?![^,\s])", text)
    return odd[0] if odd and "." not in text else None


@dataclass(frozen=True, kw_only=True)
class Numbers(Setting):
    """A list of real numbers, written with commas between them."""

    low: float
    high: float
    shortest: int = 1
    longest: int

    @property
    def allowed(self) -> str:
        """The length and range of the list, in words that follow "must be"."""
        return (
            f"{self.shortest} to {self.longest} numbers from {self.low:g} to {self.high:g}, "
            "with decimal points and with commas between them"
        )

    def convert(self, value: Any) -> tuple[float, ...]:
        """The numbers of a sequence or of its text. What may be a decimal comma is refused."""
        items = self._split(value) if isinstance(value, str) else value
        if not self.shortest <= len(items) <= self.longest:
            raise ValueError
        return tuple(_bounded(item, self.low, self.high) for item in items)

    def _split(self, text: str) -> list[str]:
        text = text.strip().removesuffix(",")
        is_range = self.longest == 2  # which often starts at 0
        may_be_one = self.shortest == 1 or (text.startswith("0,") and not is_range)
        if part := _decimal_comma(text, may_be_one):
            one, two = (quoted(part.replace(",", mark)) for mark in (".", ", "))
            raise Ambiguous(
                f"{quoted(part)} could be one number or two. Write {one} for one, or {two} for two."
            )
        return text.split(",")


@dataclass(frozen=True, kw_only=True)
class Text(Setting):
    """One line of the user's own words."""

    longest: int

    @property
    def allowed(self) -> str:
        """The limit on length, in words that follow "must be"."""
        return f"one line of at most {self.longest:,} characters"

    def convert(self, value: Any) -> str:
        """The text without the spaces around it, if it is one line and short enough."""
        if not isinstance(value, str) or len(value) > self.longest:
            raise ValueError
        if any(unicodedata.category(char) in ("Cc", "Cs", "Zl", "Zp") for char in value):
            raise ValueError
        return value.strip()


def declare(default: Any, setting: Setting) -> Any:
    """A dataclass field that carries its `Setting`. A default of None means "work it out"."""
    return dataclasses.field(default=default, metadata={"setting": setting})


def number(
    default: float | None,
    symbol: str,
    label: str,
    meaning: str,
    span: tuple[float, float, float],
    provenance: Provenance | None = None,
) -> Any:
    """Declare a `Number`. `span` is its lowest value, its highest, and its step."""
    low, high, step = span
    words = {"symbol": symbol, "label": label, "meaning": meaning}
    return declare(default, Number(**words, low=low, high=high, step=step, provenance=provenance))


def count(default: int, label: str, meaning: str, span: tuple[int, int, int]) -> Any:
    """Declare a `Count`. `span` is its lowest value, its highest, and its step."""
    low, high, step = span
    return declare(default, Count(label=label, meaning=meaning, low=low, high=high, step=step))


def choice(default: str | None, label: str, meaning: str, options: Mapping[str, str]) -> Any:
    """Declare a `Choice`. `options` maps each value to its name on screen."""
    return declare(default, Choice(label=label, meaning=meaning, options=options))


def unknown_setting(name: str, known: Iterable[str]) -> InvalidInput:
    """The error for a misspelt name, with the nearest real one."""
    names = list(known)
    prefixed = [other for other in names if other.partition("_")[2] == name]
    close = prefixed if len(prefixed) == 1 else difflib.get_close_matches(name[:40], names, n=1)
    hint = f"Did you mean {close[0]}?" if close else f"The settings are: {', '.join(names)}."
    return InvalidInput(f"There is no setting called {quoted(name)}. {hint}", name)


@dataclass(frozen=True, kw_only=True)
class Settings:
    """A frozen group of declared fields, each validated on construction."""

    PREFIX: ClassVar[str] = ""
    """The text before each field's name in links and commands, where all groups share names."""

    def __post_init__(self) -> None:
        for name, field in self._fields().items():
            value = getattr(self, field.name)
            if value is not None or field.default is not None:
                object.__setattr__(self, field.name, field.metadata["setting"].parse(name, value))

    @classmethod
    @functools.cache  # a server checks settings thousands of times a second
    def _fields(cls) -> dict[str, dataclasses.Field[Any]]:
        return {cls.PREFIX + f.name: f for f in dataclasses.fields(cls) if f.metadata}

    @classmethod
    def declared(cls) -> dict[str, Setting]:
        """Each field's `Setting`, by its name in links and commands."""
        return {name: field.metadata["setting"] for name, field in cls._fields().items()}

    @classmethod
    def defaults(cls) -> dict[str, Any]:
        """Each field's default, by its name in links and commands."""
        return {name: field.default for name, field in cls._fields().items()}

    @classmethod
    def pick(cls, values: Mapping[str, object]) -> Self:
        """Build the group from those of `values` that belong to it."""
        return cls(**{f.name: values[name] for name, f in cls._fields().items() if name in values})

    def as_dict(self) -> dict[str, Any]:
        """Each field's value, by its name in links and commands."""
        return {name: getattr(self, field.name) for name, field in self._fields().items()}
