"""Figure builders: an experiment's result in, blocks out. One module for each experiment."""
