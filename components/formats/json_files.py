"""Read a versioned JSON file of ours, or say what is wrong with it."""

import json
from collections.abc import Mapping
from typing import Any, ClassVar, Self

from pydantic import ConfigDict, StrictFloat, StrictStr, ValidationError

from components.drawing.blocks import Data
from components.drawing.maths import BACKSLASHES
from components.formats.defaults import BY_VERSION, FORMAT_VERSION
from engine.base.errors import InvalidInput, quoted

LARGEST_FILE = 200_000

SettingValues = dict[str, StrictFloat | StrictStr | list[StrictFloat]]


Place = tuple[str | int, ...]
"""The keys and positions that lead to a value in a file."""

_FAULTS = {  # by the type of Pydantic's error, and filled in from its context
    "missing": "It is missing",
    "extra_forbidden": "There is no such field, so check its spelling",
    "too_long": "It may have at most {max_length} entries, and it has {actual_length}",
    "too_short": "It has {actual_length}, and needs at least {min_length}",
    "string_too_long": "It may have at most {max_length:,} characters",
    "string_too_short": "It must not be empty",
}
_KINDS = {  # by the first word of that type
    "string": "a text in double quotes",
    "list": "a list in square brackets",
    "bool": "true or false",
    "int": "a whole number",
    **dict.fromkeys(("float", "finite"), "a number"),
    **dict.fromkeys(("dict", "model"), "a set of fields in braces"),
}


def _fault(error: Mapping[str, Any]) -> tuple[Place, str]:
    """Where Pydantic found a fault, and what that is in our words."""
    place, kind = error["loc"], error["type"]
    for at, key in enumerate(place[:-2]):
        if key in ("settings", "before"):  # what follows a setting's name is a type's
            return place[: at + 2], "It must be a number, a text or a list of numbers"
    if kind in _FAULTS:
        return place, _FAULTS[kind].format_map(error.get("ctx", {}))
    expected = _KINDS.get(kind.partition("_")[0])
    return place, f"It must be {expected}" if expected else "This value cannot be used"


def spelt(place: Place) -> str:
    """Positions count from 1."""
    return quoted(".".join(str(at + 1 if isinstance(at, int) else at) for at in place[:5]))


class Part(Data):
    model_config = ConfigDict(allow_inf_nan=False)


class JsonFile(Part):
    """Its `format` is "credit-cycles-" and its `KIND`."""

    KIND: ClassVar[str]

    format: str
    version: int

    @classmethod
    def header(cls) -> dict[str, object]:
        """The fields with which a file of this kind begins."""
        return {"format": f"credit-cycles-{cls.KIND}", "version": FORMAT_VERSION}

    @classmethod
    def where(cls, place: Place) -> str:
        """How a refusal begins."""
        return f"In this {cls.KIND.removesuffix('s')} file, {spelt(place)}"

    @classmethod
    def read(cls, content: bytes) -> Self:
        """The file that `content` holds. Raises `InvalidInput`, which names the first fault."""
        name, (form, version) = f"{cls.KIND.removesuffix('s')} file", cls.header().values()
        if len(content) > LARGEST_FILE:
            raise InvalidInput(f"A {name} may have at most {LARGEST_FILE:,} bytes.")
        try:
            data = json.loads(content)  # which detects UTF-8, UTF-16 and their marks
            json.dumps(data, ensure_ascii=False).encode()  # fails on half a surrogate pair
        except json.JSONDecodeError as error:
            hint = f" {BACKSLASHES}" * ("escape" in error.msg)
            raise InvalidInput(
                f"This file is not JSON: line {error.lineno}: {error.msg}.{hint}"
            ) from None
        except RecursionError:
            raise InvalidInput(f"This file's JSON is nested too deeply to be a {name}.") from None
        except ValueError as error:
            if not isinstance(error, UnicodeError):
                raise InvalidInput("This file has a number with too many digits.") from None
            raise InvalidInput("This file is not JSON text in UTF-8 or UTF-16.") from None
        if not isinstance(data, dict) or data.get("format") != form:
            raise InvalidInput(f"This is not a {name}: its format is not “{form}”.")
        if data.get("version") not in list(BY_VERSION):
            raise InvalidInput(
                f"This {name} has version {quoted(data.get('version'))}, and this release reads "
                f"versions 1 to {version}, written as a number."
            )
        try:
            return cls.model_validate(data)
        except ValidationError as error:
            errors = error.errors()  # a misspelt field is also a missing one, and says more
            misspelt = (one for one in errors if one["type"] == "extra_forbidden")
            place, fault = _fault(next(misspelt, errors[0]))
            raise InvalidInput(f"{cls.where(place)}: {fault}.") from None
