"""How long jobs hand out their solves, without knowing who does them."""

from collections.abc import Callable, Iterable, Iterator
from typing import Protocol, TypeVar

Item = TypeVar("Item")
Result = TypeVar("Result")


class Mapper(Protocol):
    """Like the built-in `map`, which is one: results come in order, each as soon as it is ready.

    The function and its items may be sent to other machines, so they must be picklable, and the
    results small.
    """

    def __call__(
        self, function: Callable[[Item], Result], items: Iterable[Item], /
    ) -> Iterator[Result]:
        """The result of `function` for each of `items`, in their order."""
