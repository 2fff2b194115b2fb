"""The pages, and the callbacks that join controls, cache and engine. Internal."""
