"""Tests of the command line and of run.py."""
