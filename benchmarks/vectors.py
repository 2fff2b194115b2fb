"""Check that the compiler gives the innermost loops vector instructions.

    python -m benchmarks.vectors

A solve is several times slower without them. What the compiler does depends on its version and on
the processor, so this is no test. Exits with status 1 if any loop has none.
"""

import re
import sys
from typing import Any

import numba

from engine.solver.kernels import bellman, expectation, howard

SIGNATURES: dict[Any, str] = {
    expectation.contract: "i8, f8[:,::1], i8[:,::1], f8[:,:,::1], f8[:,:,::1], "
    "f8[:,::1], i8[:,::1], i8, i8, f8[:,::1]",
    bellman._best_capital: "f8[:,::1], f8, f8[::1], f8[::1], i8[::1]",
    bellman._contenders: "f8[:,::1], f8, f8[::1], f8[::1], i8[::1], i8[::1]",
    howard._change_range: "f8[:,::1], f8[:,::1]",
}


def uses_vectors(kernel: Any, signature: str) -> bool:
    """It is compiled afresh, since code that comes from the disk cannot be inspected."""
    fresh: Any = numba.njit(f"({signature})", error_model="numpy")(kernel.py_func)
    return bool(
        re.search(r"(fmul|fcmp \w+) <\d+ x double>", fresh.inspect_llvm(fresh.signatures[0]))
    )


def main() -> int:
    found = {kernel.__name__: uses_vectors(kernel, sign) for kernel, sign in SIGNATURES.items()}
    for name, vectors in found.items():
        print(f"{name}: {'vector' if vectors else 'NO vector'} instructions")
    return int(not all(found.values()))


if __name__ == "__main__":
    sys.exit(main())
