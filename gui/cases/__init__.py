"""The library as a tree, and one case with its step table."""
