"""The engineer's own cases: their folders and the editor."""
