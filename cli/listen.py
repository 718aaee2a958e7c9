"""stmbench listen: record and judge a live bus, without ever sending."""

import argparse
import threading
from contextlib import closing
from pathlib import Path

from cli.capture_summary import add_sap_option, finding_line, print_summary
from cli.console import ProgressLine, note, on_interrupt
from core.clock import SECOND, Time
from core.errors import InputError
from core.layers.stations import parse_sap
from core.trace.events import Event, Finding
from drivers.bus import open_bus
from drivers.link import LinkError
from stmbench.logs.listening import Listening
from stmbench.session.station import Station
from testdb.history import new_recording_path
from testdb.recording import Recording


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = "It ends at Ctrl-C, or when the line is lost. Example: stmbench listen --bus serial:COM3"
    add = parser.add_argument
    add("--bus", required=True, metavar="URL", help="tcp://HOST:PORT of a gateway, or serial:PORT (1500000 baud, 8E1)")
    add("--record", type=Path, metavar="FILE", help="the recording to make (default: one in the history)")
    add("--seconds", type=float, metavar="N", help="end after this time")
    add("--json", action="store_true", help="print the result as one JSON object")
    add_sap_option(add)


def run(args: argparse.Namespace) -> int:
    saps = dict(map(parse_sap, args.sap))
    if args.seconds is not None and not args.seconds > 0:
        raise InputError(f"--seconds must be above 0, not {args.seconds:g}")
    if args.record and args.record.exists():
        raise InputError(f"{args.record} exists already and is never overwritten; choose another name")
    stop = threading.Event()
    try:
        line = open_bus(args.bus, silent=True)
    except LinkError as error:
        raise InputError(str(error)) from None
    try:
        recording = Recording.create(args.record or new_recording_path())
    except InputError:
        line.close()
        raise
    with closing(recording), on_interrupt(stop.set), ProgressLine() as shown:
        listening = Listening(args.bus, line, Station(recording, _tell), saps)

        def tick(now: Time) -> None:
            shown.show(f"{now // SECOND:,} s")
            # Events that cannot be saved stay in memory, which a day of them would fill.
            if recording.problem or (args.seconds and now >= args.seconds * SECOND):
                stop.set()

        note(f"listening on {args.bus}; Ctrl-C ends it")
        listening.run(stop.is_set, tick)
    if recording.problem:
        raise InputError(recording.problem)
    with recording:
        return print_summary(recording, args.json)


def _tell(event: Event) -> None:
    if isinstance(event.body, Finding) and event.body.severity == "error":
        note(finding_line(event.time, event.body))
