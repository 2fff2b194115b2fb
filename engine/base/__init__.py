"""What the engine needs that is not economics."""
