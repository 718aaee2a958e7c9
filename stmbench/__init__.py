"""The Python API of STM Bench (docs/python-api.md).

What this module exports stays compatible from release to release. The packages behind it are internal.
"""

from core.errors import InputError
from core.trace.verdict import Verdict
from core.version import VERSION as __version__
from drivers.framing import StreamTransport
from drivers.link import LinkError
from drivers.transport import Damage
from stmbench.api import Check, Message, Outcome, Run, cases, open_recording, run

__all__ = [
    "Check",
    "Damage",
    "InputError",
    "LinkError",
    "Message",
    "Outcome",
    "Run",
    "StreamTransport",
    "Verdict",
    "__version__",
    "cases",
    "open_recording",
    "run",
]
