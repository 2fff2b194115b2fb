"""The economies at which every page's sentences are held against its numbers."""

import pytest

from components.drawing.blocks import Block
from engine.model.parameters import FIRM_BELIEFS, LENDER_BELIEFS

CASES = {
    "nber2021": {},
    "no bias": {"theta": 0},
    "firms only": dict.fromkeys(LENDER_BELIEFS, 0),
    "lenders only": dict.fromkeys(FIRM_BELIEFS, 0),
    "strong bias": {"theta": 1.6},
    "aer2026": {"preset": "aer2026"},
    "aer2026-rational": {"preset": "aer2026-rational"},
}
UNBIASED = ("no bias", "aer2026-rational")

SMALL = {"grid": "paper", "n_a": 5, "n_z": 3, "n_k": 16, "n_b": 12, "largest_start": 2.8}
"""Grids for tests that hold a page's words to its numbers, whatever those are."""

each_case = pytest.mark.parametrize("case", CASES)

_NOT_SHOWN = ("id", "kind", "role", "form", "width", "region", "changes", "path", "key")


def words(block: Block) -> str:
    """All the text that a block shows."""

    def texts(value):
        if isinstance(value, str):
            yield value
        elif isinstance(value, dict):
            for name, inner in value.items():
                yield from () if name in _NOT_SHOWN else texts(inner)
        elif isinstance(value, list | tuple):
            for inner in value:
                yield from texts(inner)

    return " ".join(texts(block.model_dump()))
