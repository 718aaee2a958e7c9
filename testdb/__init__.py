"""The case library and its loader, recordings and reports."""
