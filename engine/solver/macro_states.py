"""Work through large arrays one pair (A₋₁, A) at a time, so that their workings stay small."""

import math
from collections.abc import Callable, Iterable, Iterator

import numpy as np

from engine.base.arrays import Floats, Reals
from engine.solver.kernels.threads import run_in_threads


def in_macro_state(arrays: Iterable[Reals], a_prev: int, a: int) -> Iterator[Floats]:
    """Each of `arrays`, which broadcast to [A₋₁, A, ...], at one (A₋₁, A)."""
    for array in arrays:
        full = array[(None,) * (4 - array.ndim)]
        yield full[a_prev % full.shape[0], a % full.shape[1]].astype(float, copy=False)


def by_macro_state(rule: Callable[..., Floats], *arrays: Reals) -> Floats:
    """`rule(*arrays)`, one (A₋₁, A) at a time, so that its workings stay small."""
    out: Floats = np.empty(np.broadcast_shapes((1,) * 4, *(array.shape for array in arrays)))

    def fill(start: int, stop: int) -> None:
        for pair in range(start, stop):
            a_prev, a = divmod(pair, len(out[0]))
            out[a_prev, a] = rule(*in_macro_state(arrays, a_prev, a))

    run_in_threads(fill, math.prod(out.shape[:2]), out.size // 20)
    return out
