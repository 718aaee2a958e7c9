"""The window's side of a session."""
