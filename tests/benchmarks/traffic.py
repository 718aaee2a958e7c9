"""A synthetic capture of a busy bus, of any length, for the benchmarks. The same seed gives the same events."""

import random

from core.language import MESSAGE_PACKETS, decode_message, default_values, encode_message
from core.trace.events import Event, ExecutionEnded, ExecutionStarted, LinkChanged, RunStarted, Traffic
from core.trace.frames import ALL_STMS, FUNCTIONS, Frame, Hello
from core.trace.plan import Plan
from core.trace.verdict import Verdict
from core.version import VERSION
from testdb.recording import Recording
from tests.core.language.generate import random_values

RATE = 4500
"""Messages a second on a full bus."""
ODOMETER_SHARE = 0.8
STMS = (20, 21, 8)
#: Besides the odometer: status, states, the DMI, brakes and juridical data.
PACKETS = (5, 14, 15, 15, 32, 35, 38, 43, 43, 128, 136, 161)


def messages(count, seed=1):
    """`count` Traffic bodies: four in five are odometer messages, no two alike, and the rest come from 3,000 others."""
    rng = random.Random(seed)
    others = [_other(rng) for _ in range(min(count, 3000))]
    reading = odometer()
    for index in range(count):
        yield reading(index) if rng.random() < ODOMETER_SHARE else rng.choice(others)


def events(count, seed=1):
    """A whole run of one execution with `count` messages at the rate of a full bus."""
    head = [
        RunStarted(VERSION, "2026-01-05T09:00:00+01:00", "sim:"),
        Traffic.with_device(Hello("onboard", "Synthetic traffic", simulated=True).frame(), True, "onboard"),
        LinkChanged("up", "Synthetic traffic", simulated=True),
        ExecutionStarted(Plan("capture", "onboard", "", "Synthetic capture")),
    ]
    for seq, body in enumerate(head):
        yield Event(seq, 0, body)
    for index, body in enumerate(messages(count, seed)):
        yield Event(len(head) + index, index * 1_000_000 // RATE, body)
    yield Event(
        len(head) + count, count * 1_000_000 // RATE, ExecutionEnded(Verdict.INCONCLUSIVE, "nothing was judged")
    )


def record(path, count, seed=1):
    """Write such a run to a new recording."""
    with Recording.create(path) as recording:
        for event in events(count, seed):
            recording.append(event)
            if event.seq % 4096 == 0:
                recording.flush()  # This source is far quicker than any bus, and would outrun the writer.
    if recording.problem:
        raise OSError(recording.problem)
    return path


def _other(rng):
    definition = MESSAGE_PACKETS[rng.choice(PACKETS)]
    from_stm, nid_stm = definition.sender == "stm", rng.choice(STMS)
    packets = [(definition.nid, random_values(definition, rng))]
    function = "control" if "control" in definition.connections else min(definition.connections)
    sap = next(sap for sap, name in FUNCTIONS.items() if name == function)
    payload = encode_message(nid_stm, packets)
    if from_stm and definition.nid != 15 and len(payload) < 230:
        payload = encode_message(nid_stm, [(15, {"NID_STMSTATE": "DA"}), *packets])
    return Traffic.with_device(Frame.data(nid_stm, sap, payload), not from_stm, "onboard")


def odometer():
    """Shifts the values into place, because the encoder would take most of a benchmark's time."""
    blank = encode_message(ALL_STMS, [(8, dict.fromkeys(default_values(MESSAGE_PACKETS[8]), 0))])
    shifts = {each.name: 8 * len(blank) - each.start - each.bits for each in decode_message(blank).fields}
    speeds = sum(1 << shifts[name] for name in ("V_MAX", "V_EST", "V_MIN"))
    distances = sum(1 << shifts[name] for name in ("D_MAX", "D_EST", "D_MIN"))
    base, sap = int.from_bytes(blank, "big"), next(sap for sap, name in FUNCTIONS.items() if name == "odometer")

    def make(index):
        bits = base | (index * 1000 // RATE) << shifts["T_ODO"] | (index % 4400) * speeds | index * distances
        return Traffic.with_device(Frame.data(ALL_STMS, sap, bits.to_bytes(len(blank), "big")), True, "onboard")

    return make
