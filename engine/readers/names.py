"""How the names in a file are shown in a message, and found again from what a user types."""

import fnmatch
import glob
import re
import unicodedata
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from functools import cache
from itertools import accumulate, chain

from engine.base.errors import quoted
from engine.readers.findings import Unsettled, listed

_SHOWN = 40  # characters of a name that is never shortened
_LONGEST_SHOWN, _LONGEST_LIST = 160, 600  # characters
_WORD = re.compile(rf"\S{{1,{_SHOWN}}}\s*")
_BETWEEN_PARTS = re.compile(r"[()\[\],;:|/]| [-–] ")
_TYPED_WORD = re.compile(r"[^\s,;:|/]+")
_MOST_TYPED_WORDS = 60
_Index = dict[str, set[int]]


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
    """A name whatever its case, spacing and width. A number is its value, so 5.0 is 5."""
    text = "".join(unicodedata.normalize("NFKC", text).casefold().split())
    return str(float(text.replace(",", "."))) if re.fullmatch(r"\d{1,9}([.,]\d+)?", text) else text


def _codes(name: str) -> list[str]:
    """The words that look like a series key, such as BAA10Y or IRS.M.DE.L."""
    words = (word.strip(".-") for word in re.findall(r"[\w.@-]+", name))
    return [word for word in words if word.isupper() or re.search(r"[^\W\d][\d._]\w", word)]


class Names:
    """The sheets, columns or series of a file. Each has several names, its usual one first."""

    def __init__(self, names: Sequence[Sequence[str]]) -> None:
        def index(spellings: Callable[[str], Iterable[str]], most: int | None = None) -> _Index:
            found, spelt = defaultdict(set), cache(lambda name: [*filter(None, spellings(name))])
            for at, own in enumerate(names):
                for spelling in chain.from_iterable(map(spelt, own[:most])):
                    found[spelling].add(at)
            return found

        self.usual = [own[0] for own in names]
        self._exact = [index(lambda name: [name], most) for most in (1, None)]
        self._whole = [index(lambda name: [_loose(name)], most) for most in (1, None)]
        self._keys = index(lambda name: map(_loose, [*_BETWEEN_PARTS.split(name), *_codes(name)]))
        self._fields = index(lambda name: map(_loose, ".".join(_codes(name)).split(".")))

    def called(self, wanted: str) -> set[int]:
        """Those that have this very name. Case and spacing count only where they must."""
        for exact, whole in zip(self._exact, self._whole, strict=True):
            if found := exact.get(wanted) or whole.get(_loose(wanted)):
                return found
        return set()

    def fitting(self, wanted: str) -> set[int]:
        """Those that have this name, or a key inside a name, or each of several names."""
        return self._one(wanted) or self._elided(wanted) or self._several(wanted)

    def _one(self, wanted: str) -> set[int]:
        key = _loose(wanted)
        return self.called(wanted) or self._keys.get(key) or self._fields.get(key, set())

    def _elided(self, wanted: str) -> set[int]:
        """An ellipsis stands for what a message left out."""
        pattern = "*".join(glob.escape(_loose(piece)) for piece in wanted.split("…"))
        found = fnmatch.filter(self._whole[-1], pattern) if "…" in wanted else []
        return {at for name in found for at in self._whole[-1][name]}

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
            message = (
                f"{quoted(wanted, 80)} is not a {noun} on offer. Those are {named(self.usual)}."
            )
        raise Unsettled(message, option)


def find_name(wanted: str, names: Sequence[Sequence[str]], option: str) -> int:
    """The position of a sheet or column, each of which has `names`, its usual one first."""
    index = Names(names)
    return index.only(wanted, index.fitting(wanted), option, option.replace("_", " "))
