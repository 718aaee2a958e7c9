"""Import with all rules, beside tshark. Start it from the checkout: python -m tests.benchmarks.importing [FRAMES]

Each import runs in a process of its own, so that nothing is cached and its peak memory stands alone.
"""

import argparse
import os
import random
import shutil
import sys
import tempfile
import time
from itertools import islice
from pathlib import Path

from core.clock import MS, SECOND
from core.language import decode_message, encode_message
from core.language.names import Nid, State
from core.layers import fdl
from core.layers.sll import Command
from core.trace.frames import Sap
from core.views.overview.words import sections
from drivers.captures.files import examine
from stmbench.logs.importing import import_files
from testdb.recording import Recording
from testdb.recording.survey import survey
from testdb.reports import export
from tests import sample_capture
from tests.benchmarks import traffic
from tests.benchmarks.recording import alone, peak_megabytes
from tests.core.layers.wire import ODOMETER
from tests.drivers.captures import forms
from tests.testdb.reports.readers import tshark

SATURATED = 4400
"""Telegrams a second."""
USER_LINK_TYPE = 148
REPORT = (Nid.STATE_REPORT, {"NID_STMSTATE": State.DA})


def juridical():
    """Shifts a time and 12 bytes into place, because the encoder would take most of the benchmark's time."""
    blank = encode_message(20, [REPORT, (Nid.JURIDICAL_DATA, {"T_JD": 0, "M_DATA": bytes(12)})])
    shifts = {each.name: 8 * len(blank) - each.start - each.bits for each in decode_message(blank).fields}
    base = int.from_bytes(blank, "big")
    return lambda stamp, data: (base | stamp << shifts["T_JD"] | data << shifts["M_DATA"]).to_bytes(len(blank), "big")


def frames():
    """A mission's start, and then a full bus without end. It has telegrams only: no tokens, no acknowledgements.

    Of ten, four are odometer messages with their second copies, four are juridical data, one is a state report and one
    an Idle. No two odometer or juridical messages are alike, so each is decoded. Such a load breaks SUBSET-059.
    """
    bus, chance, reading = sample_capture.mission((), tokens=False), random.Random(1), traffic.odometer()
    routes = {route.sap: route for route in bus.spoke if route.source == 90}
    state = encode_message(20, [REPORT])
    record = juridical()
    while True:
        bus.until(bus.now + 5 * SECOND // SATURATED)
        bus.data(ODOMETER, reading(bus.now // MS * traffic.RATE // 1000).frame.payload)
        for _ in range(2):
            bus.data(routes[Sap.JURIDICAL], record(bus.stamp, chance.getrandbits(96)))
        if chance.random() < 0.5:
            bus.data(routes[Sap.CONTROL], state)
        else:
            bus.send(routes[Sap.CONTROL].back, Command.IDLE)
        yield from bus.frames
        bus.frames.clear()


def write_text_log(path, number):
    with path.open("w", encoding="ascii") as file:
        for time_, frame in islice(frames(), number):
            part = fdl.decode(frame)
            route = f"{part.source}/{part.source_sap} -> {part.target}/{part.target_sap}"
            file.write(f"{time_ / SECOND:.6f} bus A ({route}) len={len(part.data)} {part.data.hex(' ')}\n")


def measure(path):
    start = time.process_time()
    with import_files([examine(path)], path.with_suffix(".stmrec")) as recording:
        spent = time.process_time() - start
        rules = {recording[seq].body.rule for seq in recording.findings}
        return spent, recording.capture.ending.frames, sorted(rules), peak_megabytes()


def shown(name, path):
    spent, number, rules, peak = alone(measure, path)
    memory = f"{peak:.0f} MB" if peak else "memory not known"
    print(
        f"{name}: {number:,} frames in {spent:.1f} s, {number / spent:,.0f} a second, "
        f"{number / spent / SATURATED:.1f}x a saturated bus; {memory}; findings: {', '.join(rules) or 'none'}",
        flush=True,
    )
    return spent


def overview_time(path):
    with Recording.open(path) as recording:
        start = time.process_time()
        sections(survey(recording))
        return time.process_time() - start


def tshark_time(path, *arguments, **options):
    """Without its start."""

    def once(*more):
        # Windows does not tell the processor time of children.
        clock = time.perf_counter if sys.platform == "win32" else lambda: sum(os.times()[2:4])
        start = clock()
        tshark(path, *arguments, *more, **options)
        return clock() - start

    return once() - once("-c", "1")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("frames", nargs="?", type=int, default=1_000_000)
    number = parser.parse_args().frames
    print("In processor time. Targets: 5x a saturated bus, 500 MB, ten times the frames in at most 12x the time.")
    with tempfile.TemporaryDirectory() as name:
        short, long, text, bare, exported = (
            Path(name, each) for each in ("a.pcap", "b.pcap", "c.log", "d.pcap", "e.pcapng")
        )
        packets = list(islice(frames(), number))
        short.write_bytes(forms.pcap(packets[: number // 10]))
        long.write_bytes(forms.pcap(packets))
        bare.write_bytes(forms.pcap(packets[: number // 10], USER_LINK_TYPE))
        write_text_log(text, number // 10)
        tenth, whole = shown("pcap", short), shown("pcap", long)
        print(f"Ten times the frames take {whole / tenth:.1f}x the time.")
        surveyed = overview_time(long.with_suffix(".stmrec"))
        print(f"The overview of the longer takes {surveyed:.1f} s, {surveyed / whole:.0%} of its import.")
        shown("Text log", text)
        if not shutil.which("tshark"):
            print("tshark is not installed.")
            return
        listed = tshark_time(bare)
        print(
            f"tshark lists the shorter pcap, undecoded, in {listed:.1f} s: the import takes {tenth / listed:.1f}x that."
        )
        with Recording.open(short.with_suffix(".stmrec")) as recording:
            export(recording, exported)
        decoded = tshark_time(exported, "-Y", "stmbench.V_EST > 4000", lua=True)
        print(f"tshark with our dissector takes {decoded:.1f} s: the import takes {tenth / decoded:.1f}x that.")


if __name__ == "__main__":
    main()
