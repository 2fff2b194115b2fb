"""One file an experiment: each turns solutions into plain numbers."""
