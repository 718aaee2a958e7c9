"""The trace: its events, the frames in them, and the state and results that are folded from them."""
