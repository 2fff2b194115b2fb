"""US series that ship with the engine, and where each comes from."""
