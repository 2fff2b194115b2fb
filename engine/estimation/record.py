"""The base of everything that a checkpoint holds."""

import math
from typing import Annotated

from pydantic import BaseModel, BeforeValidator, ConfigDict

Defined = Annotated[
    float | None,
    BeforeValidator(lambda x: None if isinstance(x, float) and not math.isfinite(x) else x),
]
"""A number, or None where it is undefined, since JSON has no NaN."""


class Record(BaseModel):
    """Users keep these in files: a change of fields needs a new version of the checkpoint."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)
