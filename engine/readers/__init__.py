"""Users' files. `cells` turns any of them into rows, of which `series` and `roster` make sense."""
