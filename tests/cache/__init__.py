"""Tests of stored results and the worker pool."""
