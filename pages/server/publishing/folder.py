"""Put a site into its folder without harm to anything that is there.

Packs are named by their content, so new ones go in beside the old. Each page is then swapped in
one step, and only after that are the old packs removed. The site works at every moment.
"""

import json
import os
import uuid
from collections.abc import Iterable, Mapping
from pathlib import Path

from engine.base.errors import InvalidInput

MANIFEST = "credit-cycles-site.json"
"""It lists the files that were written. No other is ever replaced or removed."""

_FORMAT = {"format": "credit-cycles-site", "version": 1}


def _refusal(folder: Path, why: str) -> InvalidInput:
    return InvalidInput(f"Cannot publish into {folder}: {why}. Nothing was changed.")


def _ours(folder: Path) -> set[str]:
    """The files of the site that is in `folder`, which may also be empty or not there yet."""
    if not folder.exists() or (folder.is_dir() and not any(folder.iterdir())):
        return set()
    if not folder.is_dir():
        raise _refusal(folder, "it is a file")
    try:
        listed = json.loads((folder / MANIFEST).read_bytes())
        files = {*listed["files"]} if listed["format"] == _FORMAT["format"] else None
        if files is not None and all(
            (folder / f).resolve().is_relative_to(folder.resolve()) for f in files
        ):
            return files
    except (OSError, ValueError, KeyError, TypeError):
        pass
    raise _refusal(
        folder, "it holds files that `publish` did not write. Name a new or empty folder"
    )


def probe(folder: Path) -> None:
    """Raise `OSError` unless a file can be made there. On Windows, `tempfile` would hang."""
    file = folder / f".{uuid.uuid4().hex}"
    file.touch(exist_ok=False)
    file.unlink()


def check(folder: Path, paths: Iterable[str] = ()) -> set[str]:
    """Refuse a folder that cannot take files at `paths`. Returns those of the site now in it."""
    try:
        ours = _ours(folder)
        nearest = next(one for one in (folder, *folder.absolute().parents) if one.exists())
        probe(nearest)
    except OSError as error:
        raise _refusal(folder, str(error.strerror).lower()) from None
    for path in paths:
        if path not in ours and os.path.lexists(folder / path):
            raise _refusal(folder, f"{path} is there already, and `publish` did not write it")
    return ours


def put(file: Path, content: bytes, mode: int = 0o666) -> None:
    """Write a file in one step. One that has this content already is left as it is."""
    if file.is_file() and file.read_bytes() == content:
        return
    file.parent.mkdir(parents=True, exist_ok=True)
    partial = file.with_name(f".{file.name}.partial")
    try:
        partial.unlink(missing_ok=True)
        partial.touch(mode, exist_ok=False)
        partial.write_bytes(content)
        partial.replace(file)
    finally:
        partial.unlink(missing_ok=True)


def _list(folder: Path, paths: Iterable[str]) -> None:
    put(folder / MANIFEST, json.dumps(_FORMAT | {"files": sorted(paths)}, indent=0).encode())


def install(folder: Path, files: Mapping[str, bytes]) -> None:
    """Write `files` in their order, and then remove what is left of the old site."""
    old = check(folder, files)
    try:
        _list(folder, old | {*files})  # first, so that a run that stops halfway can be repeated
        for path, content in files.items():
            put(folder / path, content)
        for stale in (folder / path for path in old - {*files}):
            stale.unlink(missing_ok=True)
            if stale.parent.is_dir() and not any(stale.parent.iterdir()):
                stale.parent.rmdir()
        _list(folder, files)
    except OSError as error:
        raise InvalidInput(
            f"Could not finish writing {folder}: {str(error.strerror).lower()}. Any site that was "
            "there still works, and the same command will go on from the cache."
        ) from None
