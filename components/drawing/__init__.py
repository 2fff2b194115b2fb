"""Blocks, which are what a page shows, and how they are drawn and worded."""
