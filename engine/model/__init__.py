"""The model of the paper's section 4. Start at `economics.py`, which states its rules.

`parameters.py` holds the numbers, `rules.py` the ways of forming beliefs, and `equations.py` the
definition of an equilibrium. `primitives.py` puts them on a grid for `engine.solver`, and
`forms.py` and `overrides.py` refuse a changed rule that could not be solved or would do nothing.

The whole engine uses the paper's notation. A period is a year. A is the productivity (TFP) of the
economy, called *macro*, and z is that of one firm, called *micro*. A firm has capital k and debt b,
and lenders pay q for each unit that it promises to repay. A prime marks next year and ₋₁ last year.
*News* is the part of log productivity that last year's level did not predict.

"By [A₋₁, A, z]" names the axes of an array, in order: here one for the nodes of last year's A, one
for this year's, and one for the nodes of z. Capital, debt, cash and values are in units of output.
Rates and shares are fractions, unless a docstring says percent or percentage points.
"""
