"""What the compiler makes of the kernels, and that it does so once."""

import re
import subprocess
import sys

import numba
import pytest

from engine.kernels import expectation, howard, sweep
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
