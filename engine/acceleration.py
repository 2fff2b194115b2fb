"""Reach the fixed point of x ← g(x) in fewer steps (Anderson 1965; Walker and Ni 2011)."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from engine.arrays import Floats

_SAMPLE = 50_000  # entries from which the weights are found


class Anderson:
    """Mixes the last few values of g, with the weights that would have left the least residual.

    Sums go through `einsum`, whose order does not depend on the number of threads.
    """

    def __init__(self, depth: int) -> None:
        self._depth = depth
        self._history: list[tuple[NDArray[Any], Floats]] = []
        self._products = np.empty((0, 0))

    def next_guess(self, guess: NDArray[Any], image: NDArray[Any]) -> NDArray[Any]:
        """`image` is g(`guess`). It is kept, and must not be changed afterwards."""
        stride = (guess.size // _SAMPLE) | 1
        residual = (image.ravel()[::stride] - guess.ravel()[::stride]).astype(float)
        self._history = [*self._history[-self._depth :], (image, residual)]
        count = len(self._history)
        older, products = self._products, np.empty((count, count))
        products[:-1, :-1] = older[len(older) - count + 1 :, len(older) - count + 1 :]
        products[-1] = products[:, -1] = [np.einsum("i,i", residual, r) for _, r in self._history]
        self._products = products

        size = np.sqrt(products.diagonal())
        if not size.all():
            return image
        scaled = products / np.outer(size, size) + 1e-10 * np.eye(count)
        weights = np.linalg.solve(scaled, 1 / size) / size
        mixed = image.copy()
        for weight, (earlier, _) in zip(weights[:-1] / weights.sum(), self._history, strict=False):
            mixed += image.dtype.type(weight) * (earlier - image)
        return mixed


def fixed_point(
    step: Callable[[Floats], Floats], start: Floats, tolerance: float, most_steps: int
) -> tuple[Floats, bool]:
    """Iterate until a step moves the entries by under `tolerance` in all; say whether it did."""
    guess, mixer = start, Anderson(depth=12)
    for _ in range(most_steps):
        image = step(guess)
        if np.abs(image - guess).sum() < tolerance:
            return image, True
        guess = mixer.next_guess(guess, image)
    return guess, False
