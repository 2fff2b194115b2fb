"""Asset prices when investors extrapolate productivity growth (Hirshleifer, Li and Yu 2015).

A period is a quarter. The state is (k, m): log capital over productivity, and the growth that is
expected, each less its value in the steady state without risk.
"""
