"""The compiled loops. Each is serial and releases the interpreter; `threads.py` adds the cores."""
