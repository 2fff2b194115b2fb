"""The model solved exactly on the paper's grid, where every choice is a node."""
