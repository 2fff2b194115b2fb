"""Kernels are compiled once, and a bad disk neither stops them nor brings back old code."""

import math
import subprocess
import sys

import numba
import pytest

from engine.base.fingerprint import fingerprint
from engine.solver.kernels import compiling
from tests.browser.driver import ROOT

EVERYTHING = """
from numba.core import event
from engine import run

with event.install_recorder("numba:compile") as recorder:
    for name in "girf values fragility crisis cycle moments equilibrium rivals".split():
        run(name, grid="paper", n_k=8, n_b=8, n_z=3)
    run("managers")
print(len(recorder.buffer))
"""


def test_a_second_start_compiles_nothing():
    def compilations():
        done = subprocess.run([sys.executable, "-c", EVERYTHING], cwd=ROOT, capture_output=True)
        return int(done.stdout)

    assert compilations() == 0 or compilations() == 0


@pytest.fixture
def start(tmp_path, monkeypatch):
    """`start(answer)` gives a kernel as a new process would. Its source file never changes."""
    source = tmp_path / "ask.py"
    source.write_text("def ask(): return ANSWER")
    monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path / "code"))

    def started(answer):
        compiling.machine_code_folder.cache_clear()
        scope = {"ANSWER": answer, "__name__": __name__}
        exec(compile(source.read_text(), source, "exec"), scope)
        return compiling.kernel(scope["ask"])

    yield started
    compiling.machine_code_folder.cache_clear()


def test_an_edit_to_another_kernel_never_leaves_old_code_in_use(start, monkeypatch):
    assert (start(1)(), start(2)()) == (1, 1)  # the second is the stored code
    monkeypatch.setattr(compiling, "fingerprint", lambda folder: "edited")
    assert start(2)() == 2


@pytest.mark.parametrize("damage", [b"", b"\x80\x05not a pickle"])
@pytest.mark.parametrize("ending", ["nbi", "nbc"])
def test_damaged_code_is_compiled_again(start, tmp_path, damage, ending):
    start(1)()
    (file,) = tmp_path.rglob(f"*.{ending}")
    file.write_bytes(damage)
    assert start(7)() == 7


@pytest.mark.parametrize("trouble", ["full", "not a folder"])
def test_without_a_usable_disk_it_still_runs(start, tmp_path, monkeypatch, trouble):
    if trouble == "full":
        monkeypatch.setattr(compiling, "_ROOM", math.inf)
    else:
        (tmp_path / "code").touch()
    assert start(3)() == 3
    assert not [*tmp_path.rglob("*.nbi")]


def test_line_endings_do_not_change_the_engines_digest(tmp_path):
    for name, ending in (("unix", b"\n"), ("windows", b"\r\n")):
        for path in (ROOT / "engine").rglob("*.py"):
            copy = tmp_path / name / path.relative_to(ROOT / "engine")
            copy.parent.mkdir(parents=True, exist_ok=True)
            copy.write_bytes(ending.join([*path.read_bytes().splitlines(), b""]))
    assert fingerprint(tmp_path / "windows") == fingerprint(tmp_path / "unix")
    (tmp_path / "unix" / "model" / "rules.py").write_text("# edited")
    assert fingerprint(tmp_path / "windows") != fingerprint(tmp_path / "unix")
