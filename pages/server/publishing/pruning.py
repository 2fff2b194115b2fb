"""Take out of the page whatever needs a server, and tie each control to its solved stops.

What is taken out is only hidden, since the scripts expect to find it.
"""

from collections.abc import Callable, Sequence
from typing import Any

from components.controls.panel import CONTROLS
from components.formats.links import as_text
from engine.base.settings import Limit
from pages.server.publishing.coverage import Coverage, what_if
from pages.server.publishing.links import Link
from pages.server.publishing.trees import Node, changes_of, nodes

_ACTIONS = ("pin", "save", "load", "export", "cancel", "loadLesson")
_PARTS = ("compare", "upload")


def _needs_a_server(props: dict[str, Any], coverage: Coverage) -> bool:
    single = len(coverage.paths) == 1
    return bool(
        props.get("data-form") in ["pdf", "embed"] * single
        or props.get("data-action") in (*_ACTIONS, *["copy"] * single)
        or props.get("id") in _PARTS
        or str(props.get("href")).startswith("lesson-files/")
    )


def without_server(tree: Any, coverage: Coverage) -> Any:
    """`tree`, changed in place. A link in a table to a page that is not there stays, as words."""
    for node in nodes(tree):
        props = node["props"]
        if _needs_a_server(props, coverage):
            props["hidden"] = True
        elif props.get("data-action") == "control" and props["data-name"] not in coverage.stops:
            props["disabled"] = True
        elif (props.get("data-page") or props.get("data-path") or "") not in ("", *coverage.paths):
            if "data-settings" in props or props.get("className") == "brand":
                node["type"] = "Span"
                node["props"] = {"children": props["children"], "className": props.get("className")}
            else:
                props["hidden"] = True
    return tree


def _tie(control: Node, name: str, stops: Sequence[Any]) -> None:
    written = [*map(as_text, stops)]
    for node in nodes(control):
        props = node["props"]
        if node["type"] == "Slider":
            setting = CONTROLS.get(name)
            lifted = setting.last_position if isinstance(setting, Limit) else 0.0
            marks = sorted(lifted if stop is None else stop for stop in stops)
            props |= {"marks": [{"value": mark} for mark in marks], "restrictToMarks": True}
        elif node["type"] == "Select":
            props["data"] = [option for option in props["data"] if option["value"] in written]
        elif props.get("className") == "segments":
            props["children"] = [c for c in props["children"] if c["props"]["value"] in written]


def _is_usable(node: Node) -> bool:
    """Whether a part of the page still has anything to press or to move."""
    props = node["props"]
    if props.get("hidden"):
        return False
    children = props.get("children")
    inner = [
        c for c in (children if isinstance(children, list) else [children]) if isinstance(c, dict)
    ]
    return node["type"] in ("A", "Button") or "data-name" in props or any(map(_is_usable, inner))


def surroundings(tree: Any, start: Link, coverage: Coverage, has: Callable[[Link], bool]) -> Any:
    """As `without_server`, for the controls around a page that opens at `start`."""
    for node in nodes(without_server(tree, coverage)):
        props = node["props"]
        kinds = str(props.get("className")).split()
        if "control" in kinds and (name := props["data-name"]) in coverage.stops:
            _tie(node, name, coverage.stops[name])
        elif "control" in kinds:
            props["hidden"] = True
        elif changes := changes_of(node):
            target = what_if(start, changes) if "data-changes" in props else start.after(changes)
            props["hidden"] = not has(target) or (len(coverage.paths) == 1)
        elif node["type"] == "Details" or {*kinds} & {"holders", "options", "costs"}:
            props["hidden"] = not _is_usable(node)
        elif props.get("id") == "catalogue":
            props["data"]["pages"] = [
                path for path in props["data"]["pages"] if path in coverage.paths
            ]
        elif props.get("id") == "what-ifs":
            props["hidden"] = len(coverage.paths) == 1
    return tree
