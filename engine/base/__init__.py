"""What the engine needs that is not economics: settings, caveats, errors and small helpers."""
