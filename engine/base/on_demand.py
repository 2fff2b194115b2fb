"""A mapping whose values are worked out only when they are asked for."""

from collections.abc import Callable, Iterator, Mapping
from typing import TypeVar

Value = TypeVar("Value")


class OnDemand(Mapping[str, Value]):
    """A mapping in which each value is made by its recipe, once, when it is first read.

    A recipe is given the mapping itself, so that it can use the other values.
    """

    def __init__(self, **recipes: Callable[["OnDemand[Value]"], Value]) -> None:
        self._recipes, self._made = recipes, dict[str, Value]()

    def __getitem__(self, name: str) -> Value:
        if name not in self._made:
            self._made[name] = self._recipes[name](self)
        return self._made[name]

    def __contains__(self, name: object) -> bool:
        return name in self._recipes

    def __iter__(self) -> Iterator[str]:
        return iter(self._recipes)

    def __len__(self) -> int:
        return len(self._recipes)
