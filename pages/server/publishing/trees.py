"""Dash components as plain data, which is how they are published."""

import json
from collections.abc import Iterator
from typing import Any

from plotly.io.json import to_json_plotly

Node = dict[str, Any]
"""One component: its `type` and its `props`."""


def as_data(components: Any) -> Any:
    """The same in every process, although Dash gives properties in the order of a set."""

    def in_order(found: dict[str, Any]) -> dict[str, Any]:
        return (
            found | {"props": dict(sorted(found["props"].items()))} if "props" in found else found
        )

    return json.loads(to_json_plotly(components), object_hook=in_order)


def nodes(tree: Any) -> Iterator[Node]:
    """Every component in `tree`, each after those within it."""
    if isinstance(tree, list):
        for child in tree:
            yield from nodes(child)
    elif isinstance(tree, dict) and "props" in tree:
        yield from nodes(tree["props"].get("children"))
        yield tree


def changes_of(node: Node) -> dict[str, Any] | None:
    """The settings that this button or link changes, if it is one."""
    props = node["props"]
    written = props.get("data-set") or props.get("data-settings") or props.get("data-changes")
    changes: dict[str, Any] | None = json.loads(written) if written else None
    return changes
