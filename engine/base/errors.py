"""Errors whose message is written for the user."""


class InvalidInput(ValueError):
    """A value that cannot be used. `names` lists the settings at fault, if any."""

    def __init__(self, message: str, *names: str) -> None:
        super().__init__(message)
        self.names = names


def quoted(value: object, limit: int = 40) -> str:
    """A user's value, short and printable enough to stand in a message."""
    text = "".join(char if char.isprintable() else " " for char in str(value)[: limit + 1])
    return f"“{text[:limit]}…”" if len(text) > limit else f"“{text}”"
