"""Digests of source code, so that nothing computed by older code is ever reused."""

import hashlib
from pathlib import Path


def fingerprint(*folders: Path) -> str:
    """A digest of every Python, JSON and CSV file in `folders`, whatever its line endings."""
    digest = hashlib.sha256()
    for folder in folders:
        paths = (path for kind in ("py", "json", "csv") for path in folder.rglob(f"*.{kind}"))
        for name in sorted(path.relative_to(folder).as_posix() for path in paths):
            digest.update(name.encode())
            digest.update((folder / name).read_bytes().replace(b"\r\n", b"\n"))
    return digest.hexdigest()[:16]
