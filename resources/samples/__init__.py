"""A capture to try the bench on. `python -m tests.sample_capture` makes it."""

from pathlib import Path

CAPTURE = "rack.pcap"


def capture_path() -> Path:
    return Path(__file__).with_name(CAPTURE)
