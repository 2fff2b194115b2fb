"""Any result's JSON data as the rows of one table."""

from collections.abc import Iterator, Sequence
from typing import Any


def table_rows(result: Any, warnings: Sequence[str]) -> list[dict[str, Any]]:
    """Warnings go in every row, so that they survive any selection of rows."""
    rows = [dict(_leaves(row)) for row in _rows(result)]
    return [row | {"warnings": " ".join(warnings)} for row in rows or [{}]] if warnings else rows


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
        return [{"name": name, "value": value} for name, value in _leaves(result)]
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
