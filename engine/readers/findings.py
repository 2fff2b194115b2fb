"""The account of what was read. It fills as reading goes on, so a failure leaves part of it."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from engine.base.errors import InvalidInput

WARNING = "Warning"
"""The topic of an inference that the file itself casts doubt on."""


@dataclass
class Findings:
    facts: dict[str, str] = field(default_factory=dict)
    """What was found or inferred, by topic."""
    choices: dict[str, list[str]] = field(default_factory=dict)
    """The names that the file offers, by option."""

    def add(self, topic: str, sentence: str) -> None:
        if sentence not in self.facts.get(topic, ""):
            self.facts[topic] = f"{self.facts.get(topic, '')} {sentence}".strip()


class Unsettled(InvalidInput):
    """A doubt that the user can settle with the one option in `names`. The caller says how."""


def counted(count: int, noun: str) -> str:
    """A count with its noun, as in "1 row" and "2,000 rows"."""
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def listed(items: Sequence[object], most: int = 8) -> str:
    """The first `most` items with commas between them, and the number of the rest."""
    more = f" and {len(items) - most:,} more" if len(items) > most else ""
    return ", ".join(map(str, items[:most])) + more
