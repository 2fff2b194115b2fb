"""What a subclass of `Economics` changes, and the mistakes that would make it change nothing."""

import difflib
import inspect
from collections.abc import Collection, Iterator
from functools import cached_property
from types import CodeType, FunctionType

from engine.base.errors import InvalidInput
from engine.model.economics import Economics

RULES = [
    name
    for name, member in vars(Economics).items()
    if isinstance(member, FunctionType | property) and name != "at" and not name.startswith("_")
]


def _additions(economics: type[Economics]) -> dict[str, object]:
    """Everything that `economics` and its parents define, beyond what `Economics` has."""
    parents = [parent for parent in economics.__mro__[::-1] if parent not in Economics.__mro__]
    return {name: member for parent in parents for name, member in vars(parent).items()}


def _names_in(member: object) -> Iterator[str]:
    """The names that a method or property mentions, in its own body and in any nested function."""
    if isinstance(member, CodeType):
        yield from member.co_names
        for constant in member.co_consts:
            yield from [constant] if isinstance(constant, str) else _names_in(constant)
    for wrapped in ("__code__", "fget", "func", "__wrapped__"):
        if hasattr(member, wrapped):
            yield from _names_in(getattr(member, wrapped))


def _used_by(economics: type[Economics], names: Collection[str]) -> set[str]:
    """`names`, and every name that those members of `economics` use, directly or through others."""
    members = [vars(parent) for parent in economics.__mro__[:-1]]
    used, new = set[str](), set(names)
    while new:
        used |= new
        new = {name for own in members for at in new for name in _names_in(own.get(at))} - used
    return used


def changed_behind(economics: type[Economics], rule: str) -> list[str]:
    """The rules that `economics` overrides, among `rule` and those that it is built from."""
    behind = _used_by(economics, [rule]) & _additions(economics).keys()
    return [name for name in RULES if name in behind]


def refuse_idle_members(economics: type[Economics], parameters: Collection[str]) -> None:
    """Refuse a subclass with a member that is meant to change the model, and would not.

    Such a member is neither a rule nor used by one, and either takes arguments as a rule does, or
    is named much like a rule or like one of `parameters`.
    """
    added = {name: x for name, x in _additions(economics).items() if not name.startswith("_")}
    used = _used_by(economics, [*RULES, "__init__", "__post_init__"]) if added else set()
    mentioned = {name for member in _additions(economics).values() for name in _names_in(member)}
    for name, member in added.items():
        is_method, where = inspect.isfunction(member), f"“{name}” in {economics.__name__}"
        if is_method and isinstance(vars(Economics).get(name), property):
            raise InvalidInput(f"The rule {where} needs @property above it.", "economics")
        if name in parameters and name not in RULES and name not in mentioned:
            raise InvalidInput(
                f"{where} changes nothing, because rules read that parameter from self.p. "
                f"Pass {name}= beside economics= instead.",
                "economics",
            )
        if name not in used:
            is_code = is_method or isinstance(member, property | cached_property)
            close = difflib.get_close_matches(name, RULES, n=1, cutoff=0.6 if is_code else 0.8)
            if close or (inspect.isfunction(member) and member.__code__.co_argcount > 1):
                hint = f"Did you mean {close[0]}?" if close else f"They are {', '.join(RULES)}."
                raise InvalidInput(
                    f"{where} changes nothing, because it is not one of the model's rules and no "
                    f"rule uses it. {hint} If it is a helper, start its name with an underscore.",
                    "economics",
                )
