"""Summary numbers over a grid of one or two parameters, for the `sweep` command and the map.

The model is solved again at each point of the grid. `summaries.py` lists the numbers on offer.
"""
