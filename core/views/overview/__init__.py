"""The first questions about a capture, answered from its trace (docs/logs.md). `overview` counts, `words` tells."""
