"""Runs a procedure: set-up, schedule, matching and verdicts."""
