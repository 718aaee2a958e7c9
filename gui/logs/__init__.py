"""Importing logs and listening to a bus from the window."""
