"""The solvers' inner loops, or *kernels*, which Numba compiles to machine code.

Kernels see only tables, and know nothing of θ or of the rules of belief. Each is serial and
releases the interpreter's lock, so `threads.py` can run it on all cores. A kernel that takes
`start` and `stop` does that slice of its job, and writes into arrays that the caller made.

    the paper's grid    step.py, with bellman.py, expectation.py and howard.py
    the fine grids      fine_step.py, with shadow.py, choices.py and lanes.py; then plans.py
    moving firms        transport.py and history.py
    compiling           compiling.py and machine_code.py
"""
