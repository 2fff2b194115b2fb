"""The account of what was read. It fills as reading goes on, so a failure leaves part of it."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from engine.base.errors import quoted
from engine.readers.series.options import Unsettled


@dataclass
class Findings:
    facts: dict[str, str] = field(default_factory=dict)
    """What was found or inferred, by topic."""
    choices: dict[str, list[str]] = field(default_factory=dict)
    """The names that the file offers, by option."""

    def add(self, topic: str, sentence: str) -> None:
        self.facts[topic] = f"{self.facts.get(topic, '')} {sentence}".strip()


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def listed(items: Sequence[object], most: int = 8) -> str:
    more = f" and {len(items) - most:,} more" if len(items) > most else ""
    return ", ".join(map(str, items[:most])) + more


def named(names: Sequence[str]) -> str:
    return listed([quoted(name) for name in names])


def find_name(wanted: str, names: Sequence[str], option: str) -> int:
    """The position of a sheet or column. Case and spacing count only where they must."""
    if wanted in names:
        return names.index(wanted)
    loose = ["".join(name.casefold().split()) for name in (wanted, *names)]
    if loose[1:].count(loose[0]) == 1:
        return loose[1:].index(loose[0])
    noun = option.replace("_", " ")
    raise Unsettled(f"There is no {noun} called {quoted(wanted)}, only {named(names)}.", option)
