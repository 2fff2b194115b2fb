"""The path under which the dashboard is served."""

import os
import re

from engine.errors import InvalidInput, quoted

VARIABLE = "CREDIT_CYCLES_PREFIX"

_SEGMENTS = re.compile(r"(/[\w~-][\w.~-]*)*/", re.ASCII)


def url_prefix(given: str | None = None) -> str:
    """`given` by --prefix, or else by the environment, with a slash at each end."""
    text = os.environ.get(VARIABLE, "") if given is None else given
    prefix = "/" + text.removeprefix("/")
    prefix = prefix.removesuffix("/") + "/"
    if not _SEGMENTS.fullmatch(prefix):
        raise InvalidInput(
            f"The URL prefix ({VARIABLE if given is None else '--prefix'}) must be a path such as "
            f"/macro/cycles, of letters, digits and - _ . ~, not {quoted(text)}."
        )
    return prefix
