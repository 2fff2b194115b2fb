"""A run as JSON: its problem, every evaluation so far and, once it is finished, its result."""

import contextlib
import json
import time
from collections.abc import Callable, Iterator
from typing import Self

import numpy as np
from pydantic import ValidationError, model_validator

from engine.base.errors import InvalidInput, quoted
from engine.estimation.evaluation import Evaluation, concentrate, evaluate
from engine.estimation.ledger import Ledger
from engine.estimation.problem import Problem
from engine.estimation.record import Record
from engine.estimation.result import Result
from engine.solver.diagnostics import OnRound
from engine.version import ENGINE_VERSION

FORMAT, VERSION = "credit-cycles-checkpoint", 1
LARGEST_CHECKPOINT = 200_000_000

_CHECKED = 5  # points at which another engine's evaluations are tried again
_REST = 20  # times as long as the last save took, so that a long run is not spent saving


class Checkpoint(Record):
    """A saved run. `engine` identifies the code that made its evaluations."""

    format: str = FORMAT
    version: int = VERSION
    engine: str = ENGINE_VERSION
    problem: Problem
    budget: int
    result: Result | None = None
    evaluations: list[Evaluation]

    @model_validator(mode="after")
    def _is_consistent(self) -> Self:
        parameters, moments = len(self.problem.searched), len(self.problem.targets.data)
        for entry in self.evaluations:
            lengths = {len(row) for quadratics in entry.moments for row in quadratics}
            if len(entry.point) != parameters or lengths != {moments}:
                raise ValueError("an evaluation does not fit the problem")
        return self

    def dump(self) -> bytes:
        """The checkpoint as the bytes of a JSON file."""
        return self.model_dump_json().encode() + b"\n"

    @classmethod
    def read(cls, content: bytes) -> Self:
        """The checkpoint in a file's bytes. Raises `InvalidInput` if it is foreign or damaged."""
        try:
            data = json.loads(content) if len(content) <= LARGEST_CHECKPOINT else None
        except RecursionError:
            raise InvalidInput("It is not a checkpoint: its JSON is nested too deeply.") from None
        except ValueError:
            raise InvalidInput("It is not a checkpoint, or is damaged: it is not JSON.") from None
        if not isinstance(data, dict) or data.get("format") != FORMAT:
            raise InvalidInput(f"It is not a checkpoint: its format is not “{FORMAT}”.")
        if data.get("version") != VERSION:
            raise InvalidInput(
                f"It has version {quoted(data.get('version'))}, and this release reads version "
                f"{VERSION}."
            )
        try:
            return cls.model_validate({"engine": "unknown"} | data)
        except ValidationError as error:
            first = error.errors()[0]
            where = quoted(".".join(map(str, first["loc"][:4])) or "evaluations")
            ours = first.get("ctx", {}).get("error")  # what one of our own checks said
            fault = "something is missing" if first["type"] == "missing" else "a value is wrong"
            raise InvalidInput(
                f"It is damaged at {where}: {str(ours or fault).rstrip('.')}."
            ) from None


@contextlib.contextmanager
def saving(
    ledger: Ledger, budget: int, save: Callable[[Checkpoint], None]
) -> Iterator[Callable[[], None]]:
    """A context that yields a function which saves the ledger, unless that was just done.

    Any new entries are also saved on leaving, even after an error.
    """
    due, saved = 0.0, len(ledger)

    def keep(*, always: bool = False) -> None:
        nonlocal due, saved
        began = time.monotonic()
        if len(ledger) > saved and (always or began >= due):
            entries = ledger.entries
            save(
                Checkpoint.model_construct(
                    problem=ledger.problem, budget=budget, evaluations=entries
                )
            )
            saved, due = len(entries), began + _REST * (time.monotonic() - began)

    try:
        yield keep
    finally:
        keep(always=True)


def still_holds(checkpoint: Checkpoint, on_round: OnRound | None = None) -> bool:
    """Whether this engine gives the stored moments: at the best point, and at a few throughout."""
    entries, problem = checkpoint.evaluations, checkpoint.problem
    if checkpoint.engine == ENGINE_VERSION or not entries:
        return True
    best = min(range(len(entries)), key=lambda at: concentrate(problem, entries[at])[0])
    spaced = np.linspace(0, len(entries) - 1, _CHECKED).round().astype(int).tolist()

    def agrees(old: Evaluation) -> bool:
        new = evaluate(problem, old.point, fresh=old.fresh, on_round=on_round)
        ours, theirs = (np.array(entry.moments, float) for entry in (new, old))
        return ours.shape == theirs.shape and np.allclose(ours, theirs, 1e-7, 1e-11, equal_nan=True)

    return all(agrees(entries[at]) for at in dict.fromkeys([best, *spaced]))
