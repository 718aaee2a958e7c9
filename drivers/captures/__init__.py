"""Readers of other tools' captures and logs (docs/logs.md). They find frames, and judge nothing."""
