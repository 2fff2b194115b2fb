"""Any result's JSON data as the rows of one table."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any


def table_rows(result: Any, warnings: Sequence[str]) -> list[dict[str, Any]]:
    """Warnings go in every row that lacks its own, so that they survive any selection of rows."""
    rows, said = [dict(_leaves(row)) for row in _rows(result)], " ".join(warnings)
    if not said:
        return rows
    return [row | {"warnings": row.get("warnings", said)} for row in rows or [{}]]


def stacked(parts: Mapping[str, Any], column: str) -> list[dict[str, Any]]:
    """The rows of each of `parts` in turn, with its key in a first `column`."""
    return [{column: key} | row for key, part in parts.items() for row in _rows(part)]


def named_values(value: Any) -> list[dict[str, Any]]:
    """A row for each innermost value, with the keys and indices that lead to it as its name."""
    return [{"name": name, "value": leaf} for name, leaf in _leaves(value)]


def _rows(result: Any) -> list[Any]:
    """A list holds rows. So does a dict whose lists share one length; its other values repeat.

    A dict with lists of several lengths gets a row for each value, and one of several dicts with
    no lists a row for each key.
    """
    if isinstance(result, list):
        return result
    columns = dict(_leaves(result, keep_lists=True))
    lengths = {len(column) for column in columns.values() if isinstance(column, list)}
    if len(lengths) > 1:
        return named_values(result)
    entries = list(result.values()) if isinstance(result, dict) else []
    if not lengths and entries[1:] and all(isinstance(entry, dict) for entry in entries):
        return [{"name": name} | row for name, row in result.items()]
    if lengths <= {0}:
        return [result]
    return [
        {name: item[row] if isinstance(item, list) else item for name, item in columns.items()}
        for row in range(lengths.pop())
    ]


def _leaves(value: Any, *path: str, keep_lists: bool = False) -> Iterator[tuple[str, Any]]:
    """Each innermost value, named by the keys and indices that lead to it."""
    if isinstance(value, list) and not keep_lists:
        value = dict(enumerate(value))
    if isinstance(value, dict):
        for key, item in value.items():
            yield from _leaves(item, *path, str(key), keep_lists=keep_lists)
    else:
        yield ".".join(path) or "value", value
