"""The checkpoints of estimations that were started on the page.

They live in the disk store, so they are private, written whole, and within its size limit.
"""

import contextlib
import functools
from pathlib import Path

from cache.disk import DiskStore, default_folder
from cache.results import make_key
from engine.errors import InvalidInput
from engine.estimation.checkpoint import Checkpoint
from engine.estimation.evaluation import Evaluation
from engine.estimation.problem import Problem


@functools.lru_cache(maxsize=1)
def _store(folder: Path) -> DiskStore:
    return DiskStore(folder)


def _key(problem: Problem) -> str:
    """It holds the engine's version, so another engine's evaluations are never found."""
    return f"estimation:{make_key(problem.model_dump_json())}"


def stored_evaluations(problem: Problem) -> list[Evaluation]:
    with contextlib.suppress(InvalidInput):
        if payload := _store(default_folder()).get(_key(problem)):
            return Checkpoint.read(payload).evaluations
    return []


def store(checkpoint: Checkpoint) -> None:
    _store(default_folder()).put(_key(checkpoint.problem), checkpoint.dump())
