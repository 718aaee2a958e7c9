"""The trace table and its filter bar."""
