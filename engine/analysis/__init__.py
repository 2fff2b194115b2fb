"""Tools that measure a solved economy, which `engine.experiments` combines into results.

Nothing here knows of a user's study. `engine.model` explains the notation, and `engine.solver` the
*points* at which firms start a year.

    giving shocks          steering.py, paths.py, origins.py and forecast_range.py
    other surprises        surprises.py
    a long history         history.py, comovement.py, predictability.py and bond_returns.py
    reading spreads        filtering.py and short_memory.py
    market wages           labour_market.py and wage_rule.py
    firms                  firms/, thirds.py and true_value.py
"""
