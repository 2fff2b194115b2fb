"""Reach the fixed point of x ← g(x) in fewer steps (Anderson 1965; Walker and Ni 2011)."""

from collections.abc import Callable

import numpy as np

from engine.base.arrays import Floats

_MEMORY = 13  # values of g that are mixed
_SAMPLE = 50_000  # entries from which the weights are found
_CHEAP_STEPS = 2

Step = Callable[[Floats], Floats]


def fixed_point(
    step: Step, start: Floats, tolerance: float, most_steps: int, cheap: Step | None = None
) -> tuple[Floats, bool]:
    """The x at which `step(x)` equals x, searched for from `start`, and whether it was found.

    The search ends when a step moves the entries by less than `tolerance` in all. Each guess mixes
    the last few results of `step`, with the weights that would have left the least residual. Sums
    go through `einsum`, whose order does not depend on the number of threads.

    `cheap` may be a linear map that resembles `step` and costs far less. It then foresees what the
    next few steps would add to each change. That shortens the search, and leaves x as it is.
    """
    guess, sample = start, slice(None, None, (start.size // _SAMPLE) | 1)
    images = np.empty((_MEMORY, start.size))
    residuals = np.empty(images[:, sample].shape)
    products = np.empty((_MEMORY, _MEMORY))
    for count in range(most_steps):
        image = step(guess)
        change = image - guess
        if np.abs(change).sum() < tolerance:
            return image, True
        if cheap:
            for _ in range(_CHEAP_STEPS):
                change = cheap(change)
                image = image + change
            change = image - guess
        new, kept = count % _MEMORY, slice(count + 1)
        images[new], residuals[new] = image.ravel(), change.ravel()[sample]
        products[new, kept] = products[kept, new] = np.einsum(
            "hi,i->h", residuals[kept], residuals[new]
        )
        weights = _least_residual(products[kept, kept], new)
        guess = np.einsum("h,hi->i", weights, images[kept]).reshape(start.shape)
    return guess, False


def _least_residual(products: Floats, latest: int) -> Floats:
    """Weights that sum to one, given the inner products of the residuals."""
    size, identity = np.sqrt(products.diagonal()), np.eye(len(products))
    if not size.all():
        return identity[latest]
    weights = np.linalg.solve(products / np.outer(size, size) + 1e-10 * identity, 1 / size) / size
    return weights / weights.sum()
