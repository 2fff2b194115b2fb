"""The release, and a digest of everything that could change a number."""

from importlib.metadata import version
from pathlib import Path

from engine.base.fingerprint import fingerprint

VERSION = "0.1.0"

ENGINE_VERSION = "-".join(
    [VERSION, fingerprint(Path(__file__).parent), *map(version, ("numpy", "scipy", "numba"))]
)
