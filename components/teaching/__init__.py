"""Guided lessons and exercises, and the data files that they are made from."""
