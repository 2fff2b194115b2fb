"""Compile tables with pdfLaTeX, in the plainest document that they promise to work in."""

import os
import re
import shutil
import subprocess
import tempfile
from pathlib import Path

import pytest

_FAULT = re.compile(r"^(?:!|Overfull|Missing character|LaTeX Warning: Float too large).*", re.M)


def faults(*tables: str, points: int = 10) -> list[str]:
    """LaTeX's errors, and whatever runs off the text or is left out."""
    if not shutil.which("pdflatex") and not os.environ.get("CI"):
        pytest.skip("This test needs pdflatex on the PATH.")
    preamble = rf"\documentclass[{points}pt]{{article}}\usepackage[T1]{{fontenc}}"
    body = "\\clearpage\n".join(tables)
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder) / "tables.tex"
        file.write_text(f"{preamble}\n\\begin{{document}}\n{body}\\end{{document}}\n", "utf-8")
        command = ["pdflatex", "-draftmode", "-interaction=nonstopmode", file.name]
        status = subprocess.run(command, cwd=folder, capture_output=True, check=False).returncode
        log = file.with_suffix(".log").read_text("latin-1")
    return _FAULT.findall(log) + [f"exit status {status}"] * bool(status)
