"""Free play in the window: its start, the desk and "Save as case"."""
