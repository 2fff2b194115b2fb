"""The loans that are on offer at each node of capital.

At any capital, firms borrow within a narrow band below their debt limit. So a menu has every node
of debt in that band, and only a few outside it. No menu has a choice that the model forbids.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from engine.base.arrays import Flags, Floats, Integers

_FAR_APART = 0.15  # as a share of the loan, or of half of the firm's capital if that is more


@dataclass(frozen=True, eq=False)
class Menu:
    """The debts from which a firm may choose, at each node of next year's capital.

    A *balance sheet* is one loan at one node of capital, numbered by its flat index in [loan, k].
    """

    debt: Integers
    """The node of debt, by [loan, k], in rising order. A short list repeats its largest loan."""

    @classmethod
    def of(cls, offered: Flags) -> "Menu":
        """The menu of every loan that `offered`, by [k, b], marks.

        At a capital where nothing is offered, the menu lists a firm with no debt.
        """
        counts = np.maximum(offered.sum(axis=1), 1)
        loans = 4 * -(-counts.max() // 4)  # the kernels take 64 balance sheets at a time
        first_the_offered = np.argsort(~offered, axis=1, kind="stable")
        place = np.minimum(np.arange(loans)[:, None], counts - 1)
        return cls(first_the_offered[np.arange(len(offered)), place])

    @classmethod
    def thinned(cls, allowed: Flags, demand: Floats, loans: int) -> "Menu":
        """A menu of at most `loans` debts at each capital, closest where `demand` is high.

        `allowed` and `demand` are by [k, b]. The ends of every run of allowed debts are kept, since
        firms press against them. So is the smallest positive debt, which is far from zero.
        """
        wanted = allowed & (demand > 0)
        beside = np.pad(wanted[:, 1:], ((0, 0), (2, 1)))
        outermost = wanted & ~(beside[:, :-2] & beside[:, 2:])
        weight, room = (
            np.where(wanted & ~outermost, demand, 0),
            loans - outermost.sum(axis=1, keepdims=True),
        )
        # Scale each row until its shares, none above one, fill the room that is left.
        low, high = np.full(room.shape, -20.0), np.full(room.shape, 40.0)
        for _ in range(20):
            middle = (low + high) / 2
            over = np.minimum(weight * np.exp(middle), 1).sum(axis=1, keepdims=True) > room
            low, high = np.where(over, low, middle), np.where(over, middle, high)
        filled = np.floor(np.minimum(weight * np.exp(low), 1).cumsum(axis=1) + 0.5)
        return cls.of(outermost | (np.diff(filled, prepend=0) > 0))

    def closer_around(self, balance_sheets: Integers, allowed: Flags) -> "Menu":
        """This menu, with a loan added halfway from each of these balance sheets to each neighbour.

        `allowed`, by [k, b], marks the loans that the model allows.
        """
        offered = np.zeros(allowed.shape, bool)
        offered[self.k, self.b] = True
        loan, k = np.divmod(balance_sheets, self.debt.shape[1])
        for neighbour in (np.maximum(loan - 1, 0), np.minimum(loan + 1, len(self.debt) - 1)):
            offered[k, (self.debt[loan, k] + self.debt[neighbour, k]) // 2] = True
        return self.of(offered & allowed)

    @cached_property
    def k(self) -> Integers:
        """The node of capital, by [balance sheet]."""
        return np.arange(self.debt.size) % self.debt.shape[1]

    @property
    def b(self) -> Integers:
        """The node of debt, by [balance sheet]."""
        return self.debt.ravel()

    @property
    def repeats(self) -> Flags:
        """Whether each balance sheet only fills up a short list, by [balance sheet]."""
        return np.diff(self.debt, axis=0, prepend=-1).ravel() == 0

    def sparse(self, k: Floats, b: Floats) -> Flags:
        """Whether each loan is far from both its neighbours on the menu, by [balance sheet].

        `k` and `b` hold the amounts of capital and of debt at each node.
        """
        loans = b[self.debt]
        wide = np.diff(loans, axis=0) > _FAR_APART * np.maximum(loans[1:], k / 2)
        far = np.pad(wide & (loans[:-1] > 0), ((1, 1), (0, 0)))
        return (far[:-1] & far[1:]).ravel()
