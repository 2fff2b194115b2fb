"""Stored results, and the executor that computes new ones. Internal."""
