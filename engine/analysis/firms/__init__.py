"""Simulated firms, and the statistics by which the paper compares them with real ones."""
