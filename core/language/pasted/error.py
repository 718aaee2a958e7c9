"""A refusal, with its place in the text."""


class HexError(ValueError):
    """Text that is not plainly hex. `position` indexes the character at fault; `line` and `column` start at 1."""

    def __init__(self, cause: str, text: str, position: int) -> None:
        self.cause = cause
        self.position = position
        self.line = text.count("\n", 0, position) + 1
        self.column = position - text.rfind("\n", 0, position)
        place = f"line {self.line}, column {self.column}" if "\n" in text.rstrip() else f"position {self.column}"
        super().__init__(f"{cause} at {place}")


def blanked(text: str) -> str:
    """Spaces in place of all but the line ends, so that what follows keeps its position."""
    return "\n".join(" " * len(line) for line in text.split("\n"))
