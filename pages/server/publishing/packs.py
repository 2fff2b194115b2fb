"""The form in which a published dashboard travels. `assets/js/boot.js` reads it.

A *pack* is compressed JSON. A few packs make a script, which is named by its content. Scripts are
the one kind of data that every host will send, and that a page may read after any redirect.
"""

import base64
import hashlib
import json
import zlib
from collections.abc import Sequence


def pack(data: object) -> bytes:
    """It is not in gzip's format, which some hosts recognise, and have the browser unpack."""
    return zlib.compress(json.dumps(data, ensure_ascii=False, separators=(",", ":")).encode())


class Scripts(dict[str, str]):
    """The source of each script, by its name."""

    def add(self, packs: Sequence[bytes]) -> list[str]:
        """Make one script of `packs`. Returns the address by which a browser asks for each."""
        texts = json.dumps([base64.b64encode(one).decode() for one in packs])
        name = hashlib.sha256(texts.encode()).hexdigest()[:16]
        self[name] = f'packs["{name}"] = {texts};'
        return [f"{name}/{place}" for place in range(len(packs))]
