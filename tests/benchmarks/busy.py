"""A reference device that fills the bus, served over loopback TCP by a process of its own."""

import multiprocessing
import random
import sys
from contextlib import closing, contextmanager, suppress

from core.clock import MS, SECOND
from core.language import MESSAGE_PACKETS, EncodeError, encode_message
from core.language.names import Nid
from core.reference import make_device
from core.trace.frames import Frame, Sap
from drivers.server import Server, listen
from stmbench.session.host import SWITCH_INTERVAL
from tests.benchmarks import traffic
from tests.core.language.generate import random_values

BURST = 2 * MS
_DECISIVE = (Nid.STATE_ORDER, Nid.STATE_REPORT)
"""They could end the case."""
_SPAWN = multiprocessing.get_context("spawn")


class Busy:
    """An on-board with a very quick odometer, or an STM that records all the time.

    It sends the messages of `flood` besides its own, at `load` times the rate of a full bus, from when `go` is set.
    """

    def __init__(self, side, count, go, device=None, load=1, faulty=False):
        self.device, self.go, self.due = device or make_device(side), go, None
        self.left, self.messages = count, flood(side, count, faulty)
        self.burst = load * traffic.RATE * BURST // SECOND

    @property
    def deadline(self):
        return min((each for each in (self.device.deadline, self.due) if each is not None), default=None)

    def step(self, now, frame=None):
        frames = list(self.device.step(now, frame))
        if self.left and (self.due is None or self.due <= now):
            self.due = (now if self.due is None else self.due) + BURST
            burst = min(self.left, self.burst) if self.go.is_set() else 0
            frames += [next(self.messages) for _ in range(burst)]
            self.left -= burst
        self.due = self.due if self.left else None
        return frames


def flood(side, count, faulty=False):
    """No two are alike, so that no cache helps."""
    if faulty:
        return _faulty(side, count)
    if side == "onboard":
        odometer = traffic.odometer()
        return (odometer(index).frame for index in range(count))
    blank, one = (
        encode_message(20, [(15, {"NID_STMSTATE": "DA"}), (161, {"T_JD": time, "M_DATA": "c0ffee00"})])
        for time in (0, 1)
    )
    base, unit = int.from_bytes(blank), int.from_bytes(one) - int.from_bytes(blank)
    return (Frame.data(20, Sap.JURIDICAL, (base + index * unit).to_bytes(len(blank))) for index in range(count))


def _faulty(side, count):
    """Packets of many kinds and sizes on a connection that is not theirs, with a number in surplus bytes."""
    rng, report = random.Random(1), [(15, {"NID_STMSTATE": "DA"})] if side == "stm" else []
    kinds = [each for each in MESSAGE_PACKETS.values() if each.sender == side and each.nid not in _DECISIVE]
    pool = []
    while len(pool) < 1000:
        kind = rng.choice(kinds)
        with suppress(EncodeError):  # It may be too long.
            pool.append(encode_message(20, [*report, (kind.nid, random_values(kind, rng))]))
    return (Frame.data(20, Sap.JURIDICAL, rng.choice(pool) + index.to_bytes(4)) for index in range(count))


def flag():
    return _SPAWN.Event()


def mailbox():
    return _SPAWN.Queue()


def _serve(urls, make, arguments):
    sys.setswitchinterval(SWITCH_INTERVAL)  # Or its own threads would be what makes a command come late.
    with closing(listen("tcp://127.0.0.1:0")) as listener:
        urls.put(listener.url)
        Server(lambda: make(*arguments)).run(listener)


@contextmanager
def served(make, *arguments):
    """The URL of the device that `make` gives."""
    urls = mailbox()
    server = _SPAWN.Process(target=_serve, args=(urls, make, arguments), daemon=True)
    server.start()
    try:
        yield urls.get(timeout=60)
    finally:
        server.terminate()
        server.join()
