"""Data that ships with the bench: packet tables, profiles, DMI configurations, icons and report templates."""

from importlib.resources import files


def read_bytes(name: str) -> bytes:
    """Return a shipped file; `name` is relative to this package, with forward slashes."""
    return files(__name__).joinpath(*name.split("/")).read_bytes()


def read_text(name: str) -> str:
    """Return a shipped UTF-8 text file."""
    return read_bytes(name).decode("utf-8")
