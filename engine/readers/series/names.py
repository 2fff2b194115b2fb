"""How the names in a file are shown in a message, and found again from what a user types."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from itertools import accumulate

from engine.base.errors import quoted
from engine.readers.series.findings import listed
from engine.readers.series.options import Unsettled

_SHOWN = 40  # characters of a name that is never shortened
_LONGEST_SHOWN, _LONGEST_LIST = 160, 600  # characters
_WORD = re.compile(rf"\S{{1,{_SHOWN}}}\s*")
_BETWEEN_PARTS = re.compile(r"[()\[\],;:|/]| [-–] ")
_TYPED_WORD = re.compile(r"[^\s,;:|/]+")
_MOST_TYPED_WORDS = 60


def shown(name: str, among: Iterable[str]) -> str:
    """A name in quotation marks. A long one keeps its ends, and the words that set it apart."""
    if len(name) <= _SHOWN:
        return quoted(name)
    words = _WORD.findall(name)
    kept = {0, 1, 2, len(words) - 1}
    for other in among:
        if other != name and other[:10] == name[:10]:
            pairs = enumerate(zip(words, _WORD.findall(other), strict=False))
            at = next((at for at, (own, theirs) in pairs if own != theirs), len(words) - 1)
            kept |= {at - 1, at}
    short = "".join(word if at in kept else "…" for at, word in enumerate(words))
    return quoted(re.sub("…+", "… ", short), _LONGEST_SHOWN)


def named(names: Sequence[str], among: Sequence[str] = ()) -> str:
    """As many names as a message has room for, told apart from each other and from `among`."""
    texts = [shown(name, among or names) for name in names[:60]]
    room = sum(total <= _LONGEST_LIST for total in accumulate(len(text) + 2 for text in texts))
    return listed([*texts, *names[60:]], room)


def _loose(text: str) -> str:
    return "".join(text.casefold().split())


def _codes(name: str) -> list[str]:
    """The words that look like a series key, such as BAA10Y or IRS.M.DE.L."""
    words = (word.strip(".-") for word in re.findall(r"[\w.@-]+", name))
    return [word for word in words if word.isupper() or re.search(r"[^\W\d][\d._]\w", word)]


class Names:
    """The sheets, columns or series of a file. Each has several names, its usual one first."""

    def __init__(self, names: Sequence[Sequence[str]]) -> None:
        self.usual = [own[0] for own in names]
        self._usual: dict[str, set[int]] = defaultdict(set)
        self._exact: dict[str, set[int]] = defaultdict(set)
        for at, own in enumerate(names):
            self._usual[own[0]].add(at)
            for name in own:
                self._exact[name].add(at)
        self._whole = self._index(lambda name: [name])
        self._keys = self._index(lambda name: [*_BETWEEN_PARTS.split(name), *_codes(name)])
        self._fields = self._index(lambda name: ".".join(_codes(name)).split("."))

    def _index(self, spellings: Callable[[str], list[str]]) -> dict[str, set[int]]:
        index: dict[str, set[int]] = defaultdict(set)
        for name, places in self._exact.items():
            for spelling in filter(None, map(_loose, spellings(name))):
                index[spelling] |= places
        return index

    def called(self, wanted: str) -> set[int]:
        """Those that have this very name. Case and spacing count only where they must."""
        found = self._usual.get(wanted) or self._exact.get(wanted)
        return found or self._whole.get(_loose(wanted), set())

    def fitting(self, wanted: str) -> set[int]:
        """Those that have this name, or a key inside a name, or each of several names."""
        return self._one(wanted) or self._elided(wanted) or self._several(wanted)

    def _one(self, wanted: str) -> set[int]:
        key = _loose(wanted)
        return self.called(wanted) or self._keys.get(key) or self._fields.get(key, set())

    def _elided(self, wanted: str) -> set[int]:
        """An ellipsis stands for what a message left out."""
        *pieces, last = _loose(wanted).split("…")

        def fits(name: str) -> bool:
            at = 0
            for piece in pieces:
                if (at := name.find(piece, at)) < 0:
                    return False
                at += len(piece)
            return name.startswith(pieces[0]) and name[at:].endswith(last)

        return (
            {at for name, own in self._whole.items() if fits(name) for at in own}
            if pieces
            else set()
        )

    def _several(self, wanted: str) -> set[int]:
        """As in "Korea, Rep., spread", where each name is taken to be as long as it can be."""
        words, start = list(_TYPED_WORD.finditer(wanted)), 0
        found: list[set[int]] = []
        while start < len(words) <= _MOST_TYPED_WORDS:
            for end in range(len(words), start, -1):
                if places := self._one(wanted[words[start].start() : words[end - 1].end()]):
                    break
            else:
                return set()
            found.append(places)
            start = end
        return set.intersection(*found) if found else set()

    def only(self, wanted: str, found: set[int], option: str, noun: str) -> int:
        """The one that was `found`. If there are none or several, the user is asked."""
        if len(found) == 1:
            return min(found)
        if found:
            alike = named([self.usual[at] for at in sorted(found)])
            message = f"{quoted(wanted, 80)} fits more than one {noun}: {alike}. Say which."
        else:
            message = f"There is no {noun} called {quoted(wanted, 80)}, only {named(self.usual)}."
        raise Unsettled(message, option)


def find_name(wanted: str, names: Sequence[Sequence[str]], option: str) -> int:
    """The position of a sheet or column, each of which has `names`, its usual one first."""
    index = Names(names)
    return index.only(wanted, index.fitting(wanted), option, option.replace("_", " "))
