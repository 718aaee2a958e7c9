"""The Python API of STM Bench (docs/python-api.md).

What this module exports stays compatible from release to release. The packages behind it are internal.
"""

from core.errors import InputError
from core.verdict import Verdict
from core.version import VERSION as __version__
from stmbench.api import Check, Message, Outcome, Run, cases, open_recording, run

__all__ = [
    "Check",
    "InputError",
    "Message",
    "Outcome",
    "Run",
    "Verdict",
    "__version__",
    "cases",
    "open_recording",
    "run",
]
