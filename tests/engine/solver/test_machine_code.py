"""Kernels are compiled once, and a bad disk neither stops them nor brings back old code."""

import errno
import subprocess
import sys
from pathlib import Path

import pytest
from numba.core.caching import IndexDataCacheFile

from engine.base.fingerprint import fingerprint
from engine.solver.kernels import compiling, machine_code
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


@pytest.mark.parametrize("edited", ["the kernel", "another kernel"])
def test_a_failed_write_after_an_upgrade_never_brings_old_code_back(tmp_path, monkeypatch, edited):
    def start(answer):
        if edited == "the kernel" or not source.exists():
            source.write_text(f"def ask(): return ANSWER{' ' * answer}")
        else:
            monkeypatch.setattr(machine_code, "_SOURCE", str(answer))
        scope = {"ANSWER": answer, "__name__": __name__}
        exec(compile(source.read_text(), source, "exec"), scope)
        return compiling.kernel(scope["ask"])

    def disk_full(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    source = tmp_path / "upgraded.py"
    assert start(1)() == 1
    upgraded = start(2)
    upgraded._cache.flush()
    with monkeypatch.context() as patch:
        patch.setattr(IndexDataCacheFile, "_save_data", disk_full)
        assert upgraded() == 2
    assert compiling.kernel(upgraded.py_func)() == 2


@pytest.mark.parametrize("damage", [b"", b"\x80\x05not a pickle"])
def test_a_damaged_index_on_a_disk_that_cannot_be_written_is_passed_over(
    tmp_path, monkeypatch, damage
):
    def read_only(*_):
        raise OSError(errno.EROFS, "Read-only file system")

    source, scope = tmp_path / "damaged.py", {"__name__": __name__}
    source.write_text("def ask(): return 7")
    exec(compile(source.read_text(), source, "exec"), scope)
    first = compiling.kernel(scope["ask"])
    assert first() == 7
    (index,) = Path(first._cache.cache_path).glob("damaged.*.nbi")
    index.write_bytes(damage)
    monkeypatch.setattr(IndexDataCacheFile, "_open_for_write", read_only)
    assert compiling.kernel(scope["ask"])() == 7


def test_line_endings_do_not_change_the_engines_digest(tmp_path):
    for name, ending in (("unix", b"\n"), ("windows", b"\r\n")):
        for path in [*(ROOT / "engine").rglob("*.py"), *(ROOT / "engine").rglob("*.json")]:
            copy = tmp_path / name / path.relative_to(ROOT / "engine")
            copy.parent.mkdir(parents=True, exist_ok=True)
            copy.write_bytes(ending.join([*path.read_bytes().splitlines(), b""]))
    assert fingerprint(tmp_path / "windows") == fingerprint(tmp_path / "unix")
    (tmp_path / "unix" / "model" / "rules.py").write_text("# edited")
    assert fingerprint(tmp_path / "windows") != fingerprint(tmp_path / "unix")
