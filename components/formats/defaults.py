"""Where the dashboard's defaults differ from those of Python and the command line."""

import re
from collections.abc import Mapping
from typing import Any

from engine.model.parameters import Parameters

DASHBOARD_DEFAULTS: dict[str, str | float] = {
    "grid": "fine",
    "reading": "change",
    "spread_noise": 0.25,
}
"""The number of macro nodes depends on the grid, so `with_defaults` adds it to these."""

_NODES_ON_FINE_GRIDS = 9

BY_VERSION: dict[int, dict[str, str | float]] = {
    1: {"grid": "paper", "reading": "level", "spread_noise": 0.0, "n_a": 5},
    2: {"grid": "fine", "reading": "change", "spread_noise": 0.25, "n_a": 5},
    3: DASHBOARD_DEFAULTS,
}
"""What these settings are in a link, scenario file or lesson that leaves them out.

Links and scenario files differ in little else. Each is spelt out as it is read, so that the
rest of the dashboard never meets an old format.
"""

FORMAT_VERSION = max(BY_VERSION)

STEPS_ADDED: dict[int, dict[str, int]] = {1: {"the-paper": 2}, 2: {"the-paper": 2}, 3: {}}
"""How many steps have been put at the start of a lesson since each version."""


def renumbered(entries: Mapping[str, Any], version: int) -> dict[str, Any]:
    """`entries`, at the same step of their lesson. Those that only open it still open its start."""
    added = STEPS_ADDED[version].get(str(entries.get("lesson")))
    step = str(entries.get("step", 1))
    if added and entries.keys() & {"step", "guess"} and re.fullmatch("[1-9][0-9]?", step):
        return {**entries, "step": int(step) + added}
    return dict(entries)


def usual_nodes(grid: str) -> int:
    """The number of macro nodes that the dashboard uses on `grid`, unless it is given another."""
    return Parameters.defaults()["n_a"] if grid == "paper" else _NODES_ON_FINE_GRIDS


def with_nodes(values: Mapping[str, Any]) -> dict[str, Any]:
    """`values`, with the number of macro nodes spelt out where the engine would take another."""
    grid = values.get("grid", "paper")
    return (
        dict(values) if grid == "paper" or "n_a" in values else {**values, "n_a": usual_nodes(grid)}
    )


def with_defaults(values: Mapping[str, Any]) -> dict[str, Any]:
    """The settings that make the engine give what the dashboard shows at `values`."""
    return with_nodes({**DASHBOARD_DEFAULTS, **values})


def chosen_nodes(values: Mapping[str, Any]) -> dict[str, Any]:
    """The `n_a` of `values`, unless it is only what `with_nodes` would add.

    A number that was chosen goes along to another grid, and one that was not gives way to that
    grid's own.
    """
    others = {name: value for name, value in values.items() if name != "n_a"}
    return {} if with_nodes(others) == values or "n_a" not in values else {"n_a": values["n_a"]}


def implied_in_pins(version: int) -> dict[str, str | float]:
    """A pin takes a grid and options from the link around it, but never its number of nodes."""
    return {name: value for name, value in BY_VERSION[version].items() if name == "n_a"}


def relative_size(parameters: Parameters) -> float:
    """The work of a solve, over that on the paper's grid or the fine one with its usual nodes."""
    grid = "paper" if parameters.grid == "paper" else "fine"
    return parameters.grid_size / Parameters(grid=grid, n_a=usual_nodes(grid)).grid_size
