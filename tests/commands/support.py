import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
APP = [sys.executable, str(ROOT / "app.py")]
SMALL = ["--set", "grid=paper", "n_z=3", "n_a=3", "n_k=8", "n_b=8"]

HUNG = 180
"""Seconds after which a wait has failed. No test passes by waiting this long."""

posix_only = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals and pipes")
