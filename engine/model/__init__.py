"""The model of the paper's section 4. `equilibrium.py` states it, and is the place to start."""
