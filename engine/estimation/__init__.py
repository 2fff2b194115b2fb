"""Estimate parameters by the simulated method of moments (2025 appendix B.4).

The estimate minimises the *objective* (model − data)′ W (model − data), over the moments of a panel
of simulated firms. Start at `estimator.py`. A `Problem` says what is to be estimated, a `Ledger`
remembers the moments at each point that was tried, and a `Checkpoint` saves both so that a run can
resume.
"""
