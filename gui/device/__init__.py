"""The device under test: its link and its profile."""
