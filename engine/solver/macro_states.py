"""Work through large arrays one macro state (A₋₁, A) at a time, to save memory.

On a fine grid an array by [A₋₁, A, point, z] is large, and a formula in NumPy makes several
temporary ones. Applied to one macro state at a time, it makes only small ones.
"""

import math
from collections.abc import Callable, Iterable, Iterator

import numpy as np
from numpy.typing import DTypeLike

from engine.base.arrays import Floats, Reals
from engine.solver.kernels.threads import run_in_threads


def in_macro_state(
    arrays: Iterable[Reals], a_prev: int, a: int, precision: DTypeLike = float
) -> Iterator[Floats]:
    """The slice of each array at the nodes `a_prev` and `a`, in the given `precision`.

    Each array broadcasts to four axes, of which the first two are [A₋₁, A].
    """
    for array in arrays:
        full = array[(None,) * (4 - array.ndim)]
        yield full[a_prev % full.shape[0], a % full.shape[1]].astype(precision, copy=False)


def by_macro_state(rule: Callable[..., Floats], *arrays: Reals) -> Floats:
    """The result of an elementwise `rule(*arrays)`, computed for one (A₋₁, A) at a time.

    The result has the four axes to which the arrays broadcast, usually [A₋₁, A, point, z]. It is
    as precise as the most precise of them.
    """
    shape = np.broadcast_shapes((1,) * 4, *(array.shape for array in arrays))
    out: Floats = np.empty(shape, np.result_type(*arrays))

    def fill(start: int, stop: int) -> None:
        for pair in range(start, stop):
            a_prev, a = divmod(pair, len(out[0]))
            out[a_prev, a] = rule(*in_macro_state(arrays, a_prev, a, out.dtype))

    run_in_threads(fill, math.prod(out.shape[:2]), out.size // 20)
    return out
