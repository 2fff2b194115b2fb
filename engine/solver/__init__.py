"""From a model to its equilibrium and its distribution of firms, on either kind of grid.

Start at `methods.py`, whose `solve` hands the model to `paper/` or to `fine/`. Both return a
`Solution`, which holds values, prices and choices. Its `Economy` moves the distribution of firms
from year to year and adds up what they do, and is all that most experiments need. The compiled
loops are in `kernels/`. `engine.model` explains the notation.

A *round* is one iteration of a solver. A *row* is one exogenous state (A₋₁, A, z₋₁, z), and a
*balance sheet* is a pair (k, b). A *point* is a situation (z₋₁, k, b) in which a firm can start a
year. An array "by [A₋₁, A, ...]" may have a first axis of length one, if nothing depends on A₋₁.
"""
