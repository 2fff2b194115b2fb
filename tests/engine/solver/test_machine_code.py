"""What the compiler makes of the kernels, and that it does so once."""

import errno
import re
import subprocess
import sys

import numba
import pytest
from numba.core.caching import IndexDataCacheFile

from engine.base.fingerprint import fingerprint
from engine.solver.kernels import expectation, howard, runtime, sweep
from tests.browser.driver import ROOT

EVERYTHING = """
from numba.core import event
from engine import run

with event.install_recorder("numba:compile") as recorder:
    for name in "girf values fragility crisis cycle moments equilibrium rivals".split():
        run(name, n_k=8, n_b=8, n_z=3)
    run("managers")
print(len(recorder.buffer))
"""


def test_a_second_start_compiles_nothing():
    def compilations():
        done = subprocess.run([sys.executable, "-c", EVERYTHING], cwd=ROOT, capture_output=True)
        return int(done.stdout)

    assert compilations() == 0 or compilations() == 0


@pytest.mark.parametrize(
    ("kernel", "arguments"),
    [
        (
            expectation.contract,
            "i8, f8[:,::1], i8[:,::1], f8[:,:,::1], f8[:,:,::1], "
            "f8[:,::1], i8[:,::1], i8, i8, f8[:,::1]",
        ),
        (sweep._best_capital, "f8[:,::1], f8, f8[::1], f8[::1], i8[::1]"),
        (sweep._contenders, "f8[:,::1], f8, f8[::1], f8[::1], i8[::1], i8[::1]"),
        (howard._change_range, "f8[:,::1], f8[:,::1]"),
    ],
    ids=lambda value: getattr(value, "__name__", ""),
)
def test_the_inner_loops_use_vector_instructions(kernel, arguments):
    fresh = numba.njit(f"({arguments})", error_model="numpy")(kernel.py_func)
    assert re.search(r"(fmul|fcmp \w+) <\d+ x double>", fresh.inspect_llvm(fresh.signatures[0]))


@pytest.mark.parametrize("edited", ["the kernel", "another kernel"])
def test_a_failed_write_after_an_upgrade_never_brings_old_code_back(tmp_path, monkeypatch, edited):
    def start(answer):
        if edited == "the kernel" or not source.exists():
            source.write_text(f"def ask(): return ANSWER{' ' * answer}")
        else:
            monkeypatch.setattr(runtime, "_SOURCE", str(answer))
        scope = {"ANSWER": answer, "__name__": __name__}
        exec(compile(source.read_text(), source, "exec"), scope)
        return runtime.kernel(scope["ask"])

    def disk_full(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    source = tmp_path / "upgraded.py"
    assert start(1)() == 1
    upgraded = start(2)
    upgraded._cache.flush()
    with monkeypatch.context() as patch:
        patch.setattr(IndexDataCacheFile, "_save_data", disk_full)
        assert upgraded() == 2
    assert runtime.kernel(upgraded.py_func)() == 2


def test_line_endings_do_not_change_the_engines_digest(tmp_path):
    for name, ending in (("unix", b"\n"), ("windows", b"\r\n")):
        for path in [*(ROOT / "engine").rglob("*.py"), *(ROOT / "engine").rglob("*.json")]:
            copy = tmp_path / name / path.relative_to(ROOT / "engine")
            copy.parent.mkdir(parents=True, exist_ok=True)
            copy.write_bytes(ending.join([*path.read_bytes().splitlines(), b""]))
    assert fingerprint(tmp_path / "windows") == fingerprint(tmp_path / "unix")
    (tmp_path / "unix" / "model" / "rules.py").write_text("# edited")
    assert fingerprint(tmp_path / "windows") != fingerprint(tmp_path / "unix")
