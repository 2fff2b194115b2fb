"""Stored results, one computation per key, and the worker pool. Internal."""
