"""Simulated firms, and the statistics by which the paper compares them with real ones.

`panel.py` simulates the firms, and `accounts.py` turns them into the ratios that data would show.
`moments.py` and `regressions.py` compute the paper's statistics with the tools of `sample.py`, and
`published.py` holds the paper's own figures.
"""
