"""Read a dated series of spreads from a file as people have it. `reader` takes the steps."""
