"""Trials of cases against the reference devices, such as the fault matrix. Internal."""
