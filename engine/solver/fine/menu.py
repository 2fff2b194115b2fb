"""The balance sheets that firms may choose.

At any capital, firms borrow within a narrow band below their debt limit. So each node of capital
is offered every node of debt in that band, and only a few outside it.
"""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from engine.base.arrays import Flags, Floats, Integers
from engine.model.primitives import Model

SCOUTING, OUTSIDE = 3, 9
"""Every so many nodes of debt are offered: while the band is being found, and outside it."""

_USED = 1e-4  # the share of firms from which a balance sheet belongs to the band
_LIMIT_PER_TFP = 1.2  # about how far the log of a debt limit moves with log A


@dataclass(frozen=True, eq=False)
class Menu:
    """Balance sheets are numbered in order of capital, and then of debt. The first is (0, 0)."""

    offered: Flags
    """By [k, b]."""

    @classmethod
    def every(cls, model: Model, stride: int) -> "Menu":
        """No debt, and every `stride`th node from the smallest, for any firm with capital."""
        offered = np.zeros((model.k.size, model.b.size), bool)
        offered[:, 0] = offered[1:, 1::stride] = offered[1:, -1] = True
        return cls(offered)

    @classmethod
    def around(cls, model: Model, firms: Floats, limit: Floats) -> "Menu":
        """For the distribution `firms[k, b]` and the highest debt limits `limit[k]`.

        Both are those of the economy without macro risk, so the band is widened for it.
        """
        step = math.log(model.b[2] / model.b[1])
        margin = SCOUTING - 1 + math.ceil(_LIMIT_PER_TFP * model.macro.nodes[-1] / step)
        nodes = np.arange(model.b.size)
        band = (firms > _USED)[:, 1:] @ (np.abs(nodes[1:, None] - nodes) <= margin)
        # One loan beyond every limit is enough: a firm that is sure to default gains no more.
        beyond = np.searchsorted(model.repayment, limit)[:, None] + margin + OUTSIDE
        return cls(band | (cls.every(model, OUTSIDE).offered & (nodes <= beyond)))

    @cached_property
    def k(self) -> Integers:
        return np.nonzero(self.offered)[0].copy()

    @cached_property
    def b(self) -> Integers:
        return np.nonzero(self.offered)[1].copy()

    @property
    def edges(self) -> Integers:
        """Where each node of capital's balance sheets start, and where the last one's end."""
        return np.append(0, self.offered.sum(axis=1).cumsum())

    @property
    def sparse(self) -> Flags:
        """The balance sheets with debt that have no neighbour in debt."""
        beside = np.pad(self.offered[:, 1:], ((0, 0), (2, 1)))
        return (
            (~beside[:, :-2] & ~beside[:, 2:])[self.offered]
            & (self.b > 1)
            & (self.b < self.offered.shape[1] - 1)
        )
