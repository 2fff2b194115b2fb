"""A link's query string holds the whole state: each setting that differs from its default.

A link with settings and no version, `v`, is version 1. A bare address is the latest version.
"""

from collections.abc import Iterable, Mapping
from typing import Any
from urllib.parse import parse_qsl

from components.formats.defaults import (
    BY_VERSION,
    FORMAT_VERSION,
    implied_in_pins,
    renumbered,
    with_nodes,
)
from engine.base.errors import InvalidInput, quoted
from engine.base.settings import Settings, unknown_setting
from engine.experiments.study import SharedOptions, parameters_of
from engine.model.parameters import Parameters

LONGEST_LINK = 30_000

UNVERSIONED = 1
"""The version of a link that has settings and no `v`."""

PINS = ("pin1", "pin2", "pin3", "pin4")

SHARED: tuple[type[Settings], ...] = (SharedOptions, Parameters)

_MOST_PROBLEMS = 5


def split_query(query: str) -> tuple[dict[str, str], int]:
    """The entries of a query string, as text, and its version."""
    if len(query) > LONGEST_LINK:
        raise InvalidInput(f"This link is longer than the limit of {LONGEST_LINK:,} characters.")
    entries: dict[str, str] = {}
    for name, text in parse_qsl(query.removeprefix("?"), keep_blank_values=True):
        if entries.setdefault(name, text) != text:
            raise InvalidInput(f"This link gives {quoted(name)} two different values.", name)
    version = entries.pop("v", str(UNVERSIONED if entries else FORMAT_VERSION))
    if version not in map(str, BY_VERSION):
        raise InvalidInput(
            f"This link has format version (v) {quoted(version)}, and this release reads versions "
            f"1 to {FORMAT_VERSION}. A newer release may have made it.",
            "v",
        )
    return entries, int(version)


def read_query(query: str) -> dict[str, str]:
    """The entries of a link, and those that its version implies, in its pins too."""
    entries, version = split_query(query)
    for slot in entries.keys() & PINS:
        given = dict(parse_qsl(entries[slot], keep_blank_values=True))
        implied = implied_in_pins(version).items()
        entries[slot] += "".join(f"&{n}={value}" for n, value in implied if n not in given)
    entries |= {n: str(value) for n, value in BY_VERSION[version].items() if n not in entries}
    return {name: str(value) for name, value in with_nodes(renumbered(entries, version)).items()}


def read_settings(
    entries: Mapping[str, object], groups: Iterable[type[Settings]], known: Iterable[str]
) -> dict[str, Any]:
    """The clean values of the shared settings and of `groups`. All faults are reported at once.

    Other `known` names belong to other pages, and are passed over.
    """
    groups, known = (*SHARED, *groups), list(known)
    declared = {name: setting for group in groups for name, setting in group.declared().items()}
    values, problems = {}, []
    for name, text in entries.items():
        try:
            if name in declared:
                values[name] = declared[name].parse(name, text)
            elif name not in known:
                raise unknown_setting(name, known)
        except InvalidInput as problem:
            problems.append(problem)
    if problems:
        message = " ".join(map(str, problems[:_MOST_PROBLEMS]))
        raise InvalidInput(message, *(name for problem in problems for name in problem.names))
    for group in groups:
        group.pick(values)
    return values


def in_full(values: Mapping[str, object], groups: Iterable[type[Settings]]) -> dict[str, Any]:
    """Every setting's value, so that two spellings of one state compare equal."""
    full = SharedOptions.pick(values).as_dict() | parameters_of(values).as_dict()
    for group in groups:
        full |= group.pick(values).as_dict()
    return full
