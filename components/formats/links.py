"""A link's query string holds the whole state: each setting that differs from its default.

A link with settings and no version, `v`, is version 1. A bare address is the latest version.
"""

import re
from collections.abc import Iterable, Mapping
from typing import Any
from urllib.parse import parse_qsl, urlencode

from components.formats.defaults import (
    BY_VERSION,
    FORMAT_VERSION,
    MOVED_PAGES,
    entries_today,
    implied_in_pin,
    page_today,
)
from engine.base.errors import InvalidInput, quoted
from engine.base.settings import NO_LIMIT, Settings, unknown_setting
from engine.experiments.study import SharedOptions, parameters_of
from engine.model.parameters import Parameters

LONGEST_LINK = 30_000

UNVERSIONED = 1
"""The version of a link that has settings and no `v`."""

PINS = ("pin1", "pin2", "pin3", "pin4")

SHARED: tuple[type[Settings], ...] = (SharedOptions, Parameters)

_MOST_PROBLEMS = 5


def as_text(value: object) -> str:
    """A setting's value as it is written in a link or on the command line."""
    if isinstance(value, tuple | list):
        # Two whole numbers must not look like one with a decimal comma.
        return re.sub(r"^(-?\d+),(\d+)$", r"\1.0,\2", ",".join(map(as_text, value)))
    if value is None:
        return NO_LIMIT
    return repr(value).removesuffix(".0") if isinstance(value, float) else str(value)


def _pairs(query: str) -> list[tuple[str, str]]:
    return parse_qsl(query.removeprefix("?"), keep_blank_values=True)


def split_query(query: str) -> tuple[dict[str, str], int]:
    """The entries of a query string, as text, and its version."""
    if len(query) > LONGEST_LINK:
        raise InvalidInput(f"This link is longer than the limit of {LONGEST_LINK:,} characters.")
    entries: dict[str, str] = {}
    for name, text in _pairs(query):
        if entries.setdefault(name, text) != text:
            raise InvalidInput(f"This link gives {quoted(name)} two different values.", name)
    version = entries.pop("v", str(UNVERSIONED if entries else FORMAT_VERSION))
    if version not in map(str, BY_VERSION):
        raise InvalidInput(
            f"This link has format version (v) {quoted(version)}, and this release reads versions "
            f"1 to {FORMAT_VERSION}. A newer release may have made it.",
            "v",
        )
    for name in entries.keys() & {"tfp_path", "spreads"} if int(version) < 4 else ():
        entries[name] = re.sub(r"^(\d+),([1-9]\d*|0)$", r"\1, \2", entries[name])  # two numbers
    return entries, int(version)


def read_link(path: str, query: str) -> tuple[str, dict[str, str]]:
    """The page and the entries that a link of any version stands for today, in its pins too."""
    entries, version = split_query(query)
    for slot in entries.keys() & PINS:
        pin = dict(_pairs(entries[slot]))
        implied = implied_in_pin(version, pin, entries).items()
        entries[slot] += "".join(f"&{n}={value}" for n, value in implied if n not in pin)
    today = entries_today(version, path, entries)
    return page_today(path), {name: as_text(value) for name, value in today.items()}


def upgraded(path: str, query: str) -> str:
    """The address that takes the place of an earlier version's, or "" if it needs none.

    A name that is given two values keeps both, so that the page can say what is wrong.
    """
    pairs = _pairs(query)
    last = dict(pairs)
    try:
        version = split_query(urlencode(last))[1]
        page, entries = read_link(path, urlencode(last))
    except InvalidInput:
        return ""
    if version == FORMAT_VERSION and page == path and entries.items() <= last.items():
        return ""
    repeated = [(name, text) for name, text in pairs if text != last[name]]
    query = urlencode([*repeated, *entries.items(), ("v", FORMAT_VERSION)], safe=",")
    return f"{page}?{query}" + (f"#block-{MOVED_PAGES[path][1]}" if page != path else "")


def read_settings(
    entries: Mapping[str, object], groups: Iterable[type[Settings]], known: Iterable[str]
) -> dict[str, Any]:
    """The clean values of the shared settings and of `groups`. All faults are reported at once.

    Other `known` names belong to other pages, and are passed over. So is a setting that is left
    automatic or without a limit, since that is its default.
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
    return {name: value for name, value in values.items() if value is not None}


def in_full(values: Mapping[str, object], groups: Iterable[type[Settings]]) -> dict[str, Any]:
    """Every setting's value, so that two spellings of one state compare equal."""
    full = SharedOptions.pick(values).as_dict() | parameters_of(values).as_dict()
    for group in groups:
        full |= group.pick(values).as_dict()
    return full
