"""What links, scenario files and lessons of earlier versions mean today.

Each is spelt out as it is read, so that the rest of the dashboard never meets an old format.
"""

from collections.abc import Mapping
from typing import Any

EARLIER_RULE = {"largest_start": 7.5, "smallest_loan": 0.75}
"""Up to version 3, every grid had these limits of the authors' program."""

BY_VERSION: dict[int, Mapping[str, str | float]] = {
    1: {"grid": "paper", "reading": "level", "spread_noise": 0.0, "n_a": 5, **EARLIER_RULE},
    2: {"n_a": 5, **EARLIER_RULE},
    3: EARLIER_RULE,
    4: {},
}
"""What these settings are where a version leaves them out."""

FORMAT_VERSION = max(BY_VERSION)

MOVED_PAGES = {"/fragility": ("/nonlinearity", "channels")}
"""The page that has each one's charts now, and the first of those charts."""

MOVED_LESSONS = {
    "fragile-booms": (("the-paper", 7), ("the-paper", 8), ("busts", 1), ("busts", 5)),
    "crisis": (("busts", 2), ("busts", 3), ("busts", 4), ("busts", 5)),
}
"""Where each of their steps is now, and then their end."""

_STEPS_LACKING = {1: (1, 2, 9), 2: (1, 2, 9), 3: (9,)}
"""The steps of the long lesson that each version did not have."""

_STEP_NUMBERS = {str(number): number for number in range(1, 29)}


def has_earlier_rule(values: Mapping[str, Any]) -> bool:
    return all(values.get(name) == limit for name, limit in EARLIER_RULE.items())


def implied(version: int, settings: Mapping[str, Any]) -> dict[str, Any]:
    """What a version meant by leaving settings out of `settings`.

    Version 3 had nine macro nodes on the fine grids. So has today's, unless `rho_a` is moved.
    """
    moves_persistence = "rho_a" in (*settings, *settings.values())  # a map names it as an axis
    nine = version == 3 and moves_persistence and settings.get("grid") != "paper"
    return {**BY_VERSION[version], **({"n_a": 9} if nine else {})}


def implied_in_pin(version: int, pin: Mapping[str, Any], link: Mapping[str, Any]) -> dict[str, Any]:
    """A pin takes its options from the link around it, and its grid unless it has one."""
    found = implied(version, {"grid": link.get("grid"), **pin})
    return {name: found[name] for name in ("n_a", *EARLIER_RULE) if name in found}


def page_today(path: str) -> str:
    """The path of the page that now shows what `path` did."""
    return MOVED_PAGES[path][0] if path in MOVED_PAGES else path


def _place_today(version: int, entries: Mapping[str, Any]) -> dict[str, Any]:
    """The lesson and step that ask the same question. A link that only opens one still does."""
    lesson = str(entries.get("lesson"))
    if not (step := _STEP_NUMBERS.get(str(entries.get("step", 1)))):
        return {}
    if lesson in MOVED_LESSONS:
        return dict(zip(("lesson", "step"), MOVED_LESSONS[lesson][:step][-1], strict=True))
    if lesson == "the-paper" and version < FORMAT_VERSION and entries.keys() & {"step", "guess"}:
        for lacking in _STEPS_LACKING[version]:
            step += step >= lacking
        return {"step": step}
    return {}


def entries_today(version: int, path: str, entries: Mapping[str, Any]) -> dict[str, Any]:
    """The settings that show today what `entries` did. Our own lessons take today's defaults."""
    is_ours = path == "/exercises" or (path == "/lessons" and entries.get("lesson") != "own")
    found = {} if is_ours else implied(version, entries)
    own = dict(entries)
    if version == 3 and own.get("n_a") == ("5" if own.get("grid") == "paper" else "9"):
        del own["n_a"]  # its files spelt out the usual number, which another grid did not keep
    return own | {n: v for n, v in found.items() if n not in own} | _place_today(version, entries)
