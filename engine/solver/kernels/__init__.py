"""The compiled loops. Each is serial and releases the GIL; `runtime.spread` adds the threads."""
