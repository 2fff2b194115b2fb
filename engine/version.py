"""The release, and digests of the code that could change a number."""

from importlib.metadata import version
from pathlib import Path

from engine.base.fingerprint import fingerprint

VERSION = "0.1.0"

_ENGINE = Path(__file__).parent


def _version_of(*folders: Path) -> str:
    return "-".join([VERSION, fingerprint(*folders), *map(version, ("numpy", "scipy", "numba"))])


ENGINE_VERSION = _version_of(_ENGINE)

SOLVER_VERSION = _version_of(*(_ENGINE / name for name in ("base", "model", "solver")))
"""The part of the engine that makes a solution. These folders import no others."""
