"""The checkpoints of estimations that were started on the page.

They live in the disk store, so they are private, written whole, and within its size limit.
"""

import contextlib
import functools
import hashlib
from pathlib import Path

from cache.disk import DiskStore, default_folder
from engine.base.errors import InvalidInput
from engine.estimation.checkpoint import Checkpoint, still_holds
from engine.estimation.evaluation import Evaluation
from engine.estimation.problem import Problem
from engine.solver.diagnostics import OnRound
from engine.version import ENGINE_VERSION


@functools.lru_cache(maxsize=1)
def _store(folder: Path) -> DiskStore:
    return DiskStore(folder)


def _key(problem: Problem) -> str:
    """Without the engine's version: another engine's evaluations are tried before they are used."""
    return f"estimation:{hashlib.sha256(problem.model_dump_json().encode()).hexdigest()}"


def _stored(problem: Problem) -> Checkpoint | None:
    with contextlib.suppress(InvalidInput):
        if payload := _store(default_folder()).get(_key(problem)):
            return Checkpoint.read(payload)
    return None


def stored_evaluations(problem: Problem, on_round: OnRound | None = None) -> list[Evaluation]:
    with contextlib.suppress(InvalidInput):
        if (stored := _stored(problem)) and still_holds(stored, on_round):
            return stored.evaluations
    return []


def sure_evaluations(problem: Problem) -> list[Evaluation]:
    """Those that this engine stored, which need no solve to check them."""
    stored = _stored(problem)
    return stored.evaluations if stored and stored.engine == ENGINE_VERSION else []


def store(checkpoint: Checkpoint) -> None:
    _store(default_folder()).put(_key(checkpoint.problem), checkpoint.dump())
