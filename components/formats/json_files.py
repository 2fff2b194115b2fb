"""Read a versioned JSON file of ours, or say what is wrong with it."""

import json
from typing import ClassVar, Self

from pydantic import BaseModel, ConfigDict, StrictFloat, StrictStr, ValidationError

from components.formats.defaults import BY_VERSION, FORMAT_VERSION
from engine.base.errors import InvalidInput, quoted

LARGEST_FILE = 200_000

SettingValues = dict[str, StrictFloat | StrictStr | list[StrictFloat]]


class Part(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False)


class JsonFile(Part):
    """Its `format` is "credit-cycles-" and its `KIND`."""

    KIND: ClassVar[str]

    format: str
    version: int

    @classmethod
    def header(cls) -> dict[str, object]:
        return {"format": f"credit-cycles-{cls.KIND}", "version": FORMAT_VERSION}

    @classmethod
    def read(cls, content: bytes) -> Self:
        name, (form, version) = f"{cls.KIND.removesuffix('s')} file", cls.header().values()
        if len(content) > LARGEST_FILE:
            raise InvalidInput(f"A {name} may have at most {LARGEST_FILE:,} bytes.")
        try:
            data = json.loads(content)  # which detects UTF-8, UTF-16 and their marks
            json.dumps(data, ensure_ascii=False).encode()  # fails on half a surrogate pair
        except json.JSONDecodeError as error:
            raise InvalidInput(
                f"This file is not JSON: line {error.lineno}: {error.msg}."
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
            place, fault = error.errors()[0]["loc"], error.errors()[0]["msg"]
            for at, key in enumerate(place[:-2]):
                if key in ("settings", "before"):  # what follows a setting's name is a type's
                    place, fault = (
                        place[: at + 2],
                        "It must be a number, a text or a list of numbers",
                    )
                    break
            where = ".".join(str(at + 1 if isinstance(at, int) else at) for at in place[:5])
            raise InvalidInput(f"In this {name}, {quoted(where)}: {fault}.") from None
