"""A process that runs executions on `sim:` for another, each by itself.

Its standard input brings pickles: the job, and then the number of each execution to run. Its standard output takes
None once it is ready, and then a stretch or None for each. The end of its input ends it at once, so it cannot outlive
its parent.
"""

import os
import pickle
import sys
import threading
import traceback
from collections.abc import Callable, Sequence
from dataclasses import dataclass, fields, is_dataclass
from functools import cache
from queue import SimpleQueue
from typing import IO, Any

from core.errors import InputError
from core.trace.events import Event, Prompt
from core.trace.trace import MemoryTrace
from drivers.pauses import rare_collections
from stmbench.session.controls import Controls
from stmbench.session.moving import Stretch
from stmbench.session.session import Session
from stmbench.session.settings import Settings
from testdb.library import Execution


@dataclass(frozen=True, slots=True)
class Work:
    settings: Settings
    executions: Sequence[Execution]
    attended: bool

    def run_alone(self, number: int, stopped: Callable[[], bool] = lambda: False) -> Stretch | None:
        """None if the execution has to run in its turn instead, as one that asks the operator must."""
        trace, controls = MemoryTrace(), Controls(attended=self.attended)

        def notice(event: Event) -> None:
            if isinstance(event.body, Prompt) or stopped():
                controls.stopped = True

        try:
            procedure = self.executions[number].bind(self.settings.profile)
        except InputError:
            return None  # The run itself tells of it.
        session = Session(self.settings, trace, controls, notice)
        session.begin()
        first = len(trace)
        session.execute(procedure)
        events = list(trace.events(first))
        session.end()
        stretch = Stretch(first, [event.time for event in events], [event.body for event in events])
        return stretch if stretch.movable and not controls.stopped else None


class _Pickler(pickle.Pickler):
    """Python's own way with a frozen dataclass takes several times as long, at both ends."""

    def reducer_override(self, value: Any) -> Any:
        names = _field_names(value.__class__)
        return NotImplemented if names is None else (type(value), tuple([getattr(value, name) for name in names]))


@cache
def _field_names(kind: type) -> tuple[str, ...] | None:
    if is_dataclass(kind) and all(each.init and not each.kw_only for each in fields(kind)):
        return tuple(each.name for each in fields(kind))
    return None


def _listen(source: IO[bytes], inbox: "SimpleQueue[Any]") -> None:
    try:
        while True:
            inbox.put(pickle.load(source))
    finally:
        os._exit(0)


def _serve() -> None:
    output, sys.stdout = sys.stdout.buffer, sys.stderr
    inbox: SimpleQueue[Any] = SimpleQueue()
    threading.Thread(target=_listen, args=(sys.stdin.buffer, inbox), daemon=True).start()
    work: Work = inbox.get()
    stretch = None
    while True:
        try:
            _Pickler(output).dump(stretch)
            output.flush()
        except OSError:
            os._exit(0)
        stretch = work.run_alone(inbox.get())


def main() -> None:
    try:
        with rare_collections():
            _serve()
    except Exception:
        traceback.print_exc()
        os._exit(1)  # An orderly end would wait for the listener's hold on standard input.
