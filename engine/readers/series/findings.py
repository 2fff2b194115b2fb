"""The account of what was read. It fills as reading goes on, so a failure leaves part of it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from os.path import commonprefix

from engine.base.errors import quoted
from engine.readers.series.options import Unsettled

WARNING = "Warning"
"""The topic of an inference that the file itself casts doubt on."""

_SHOWN = 40  # characters of a name


@dataclass
class Findings:
    facts: dict[str, str] = field(default_factory=dict)
    """What was found or inferred, by topic."""
    choices: dict[str, list[str]] = field(default_factory=dict)
    """The names that the file offers, by option."""

    def add(self, topic: str, sentence: str) -> None:
        if sentence not in self.facts.get(topic, ""):
            self.facts[topic] = f"{self.facts.get(topic, '')} {sentence}".strip()


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def listed(items: Sequence[object], most: int = 8) -> str:
    more = f" and {len(items) - most:,} more" if len(items) > most else ""
    return ", ".join(map(str, items[:most])) + more


def named(names: Sequence[str]) -> str:
    """Long names that begin alike show where they differ."""

    def told_apart(name: str) -> str:
        shared = max((len(commonprefix([name, n])) for n in names[:50] if n != name), default=0)  # noqa: RUF071  (not paths)
        if len(name) <= _SHOWN or shared < _SHOWN - 5:
            return quoted(name)
        return quoted(f"{name[:20]}…{name[shared - 10 :]}", 2 * _SHOWN)

    return listed([*map(told_apart, names[:8]), *names[8:]])


def find_name(wanted: str, names: Sequence[Sequence[str]], option: str) -> int:
    """The position of a sheet or column, each of which has `names`, its usual one first.

    Case and spacing count only where they must, and … stands for what a message left out.
    """

    def loose(text: str) -> str:
        return "".join(text.casefold().split())

    pieces, noun = loose(wanted).split("…"), option.replace("_", " ")

    def elided(name: str) -> bool:
        at = 0
        for piece in pieces[:-1]:
            if (at := name.find(piece, at)) < 0:
                return False
            at += len(piece)
        return len(pieces) > 1 and name.startswith(pieces[0]) and name[at:].endswith(pieces[-1])

    tests: list[Callable[[Sequence[str]], bool]] = [
        lambda own: wanted == own[0],
        lambda own: wanted in own,
        lambda own: loose(wanted) in map(loose, own),
        lambda own: any(map(elided, map(loose, own))),
    ]
    for test in tests:
        if len(found := [at for at, own in enumerate(names) if test(own)]) == 1:
            return found[0]
        if found:
            alike = named([names[at][0] for at in found])
            raise Unsettled(f"Several {noun}s are called {quoted(wanted)}: {alike}.", option)
    usual = named([own[0] for own in names])
    raise Unsettled(f"There is no {noun} called {quoted(wanted)}, only {usual}.", option)
