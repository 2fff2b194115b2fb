"""The model solved exactly on the paper's grid, where every choice is a node.

`solver.py` decides when to stop or damp, `iteration.py` takes the rounds, and `solution.py` holds
the result. `surprise.py` takes the same rounds backwards through a surprise.
"""
