"""The packet inspector: one event, down to its bits."""
