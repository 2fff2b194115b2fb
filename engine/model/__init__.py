"""The model of the paper's section 4. Start at `economics.py`, which states its rules."""
