"""The Python API of STM Bench (docs/python-api.md).

What this module exports stays compatible from release to release. The packages behind it are internal.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from core.errors import InputError
from core.version import VERSION as __version__

if TYPE_CHECKING:
    from core.trace.verdict import Verdict
    from drivers.framing import StreamTransport
    from drivers.link import LinkError
    from drivers.transport import Damage
    from stmbench.api import Check, Message, Outcome, Run, cases, open_recording, run
    from stmbench.bridge import Bridge

__all__ = [
    "Bridge",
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

# Every command and the window import this module first, so the rest is loaded on use. What is not named is in the API.
_HOMES = {
    "Bridge": "stmbench.bridge",
    "Damage": "drivers.transport",
    "LinkError": "drivers.link",
    "StreamTransport": "drivers.framing",
    "Verdict": "core.trace.verdict",
}

if not TYPE_CHECKING:  # A type checker would take any misspelt name for one of these.

    def __getattr__(name: str) -> object:
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(_HOMES.get(name, "stmbench.api")), name)

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})
