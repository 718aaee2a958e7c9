"""Imports and listening: traffic that the bench took no part in, recorded and judged (docs/logs.md)."""
