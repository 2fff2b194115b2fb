"""Digests of source code, so that nothing computed by older code is ever reused."""

import hashlib
from pathlib import Path


def fingerprint(*folders: Path) -> str:
    """A digest of every Python and JSON file in `folders`."""
    digest = hashlib.sha256()
    for folder in folders:
        for path in sorted([*folder.rglob("*.py"), *folder.rglob("*.json")]):
            digest.update(path.relative_to(folder).as_posix().encode())
            digest.update(path.read_bytes())
    return digest.hexdigest()[:16]
