"""stmbench import: read captures and logs of other tools into a recording."""

import argparse
import threading
from pathlib import Path

from cli.capture_summary import add_sap_option, print_summary
from cli.console import ProgressLine, note, on_interrupt, printable
from cli.main import INTERRUPTED
from core.errors import InputError
from core.language.text import quoted
from core.layers.stations import parse_sap
from drivers.captures import layout as layouts
from drivers.captures.files import CaptureFile, examine
from drivers.captures.guess import Row
from drivers.captures.items import Captured, Skip
from drivers.captures.layout import Layout
from resources import samples
from stmbench.logs.importing import import_files
from testdb.history import new_recording_path

_QUIET_SECONDS = 0.5
_PREVIEW_LINES = 12


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = "Example: stmbench import gateway.log --record gateway.stmrec"
    add = parser.add_argument
    add("files", type=Path, nargs="*", metavar="FILE", help="pcap, pcapng, raw bytes, a CAN log, CSV or a text log")
    add("--sample", action="store_true", help="import the sample capture that comes with the bench")
    add("--record", type=Path, metavar="FILE", help="the recording to make (default: one in the history)")
    add("--json", action="store_true", help="print the result as one JSON object")
    add("--preview", action="store_true", help="only show how the first lines would be read")
    add("--layout", metavar="NAME", help="start from a saved layout, or from a FILE.json")
    add("--save-layout", metavar="NAME", help="save the layout of the first file, under a name or as a FILE.json")
    add = parser.add_argument_group("correcting a guess").add_argument
    add("--layer", choices=layouts.LAYERS, help="what the hex of a text log is")
    add(
        "--separator", choices=layouts.SEPARATORS, help="what parts the columns; in free lines, parts are found by look"
    )
    add("--columns", metavar="ROLE,...", help=f"the role of each column: {', '.join(layouts.ROLES)}")
    add("--time-format", choices=layouts.TIME_FORMATS, help="the unit of a number, or the order of a date")
    add("--sender", action="append", default=[], metavar="WORD=SIDE", help="as TX=stm or RX=onboard; repeatable")
    add("--skip-bytes", type=int, metavar="N", help="so many bytes at the start of the hex are the logger's own")
    add("--order", choices=layouts.ORDERS, help="where the time goes back: keep the file's order, or sort by time")
    add("--start", metavar="WHEN", help="what times without a date count from, as 2026-03-14T09:41:07")
    add("--utc-offset", metavar="+HH:MM", help="how far local times are ahead of UTC; write --utc-offset=-05:00")
    add("--port", type=int, metavar="N", help="in a network capture, read only this TCP port")
    add("--can-ids", metavar="BENCH,DEVICE", help="the identifiers that each sends with, as 0x700,0x708")
    add("--baud", type=int, metavar="N", help="the speed at which raw bytes are laid out in time (default: 1500000)")
    add_sap_option(add)


def run(args: argparse.Namespace) -> int:
    files = [*args.files, *([samples.capture_path()] if args.sample else [])]
    if not files:
        raise InputError("name a file to import, or give --sample (see stmbench import --help)")
    layout = (layouts.load_layout(args.layout) if args.layout else Layout()).corrected(_given(args))
    captures = [examine(path, layout) for path in files]
    if args.preview:
        for capture in captures:
            _preview(capture)
    for capture in captures:
        if capture.question:
            raise InputError(capture.question)
    if args.save_layout:
        note(f"saved the layout in {layouts.save_layout(args.save_layout, captures[0].layout)}")
    if args.preview:
        return 0
    stop = threading.Event()
    with on_interrupt(stop.set), ProgressLine(_QUIET_SECONDS) as line:

        def progress(done: int, total: int) -> None:
            line.show(f"Importing: {done / total:4.0%}")

        recording = import_files(captures, args.record or new_recording_path(), stop.is_set, progress)
    with recording:
        status = print_summary(recording, args.json)
    return INTERRUPTED if stop.is_set() else status


def _given(args: argparse.Namespace) -> Layout:
    senders = {}
    for text in args.sender:
        word, equals, side = text.rpartition("=")
        if not word or not equals:
            raise InputError(f"--sender takes a word and its side, as TX=stm, not {quoted(text)}")
        senders[word.strip().casefold()] = side.strip().lower().replace("-", "")
    try:
        can_ids = tuple(int(each, 0) for each in args.can_ids.split(",")) if args.can_ids else ()
    except ValueError:
        raise InputError(f"--can-ids takes two numbers, as 0x700,0x708, not {quoted(args.can_ids)}") from None
    return Layout(
        separator=args.separator or "",
        columns=tuple(each.strip().lower() for each in args.columns.split(",")) if args.columns else (),
        layer=args.layer or "",
        time_format=args.time_format or "",
        senders=senders,
        skip_bytes=args.skip_bytes,
        order=args.order or "",
        saps={parse_sap(text)[0]: text.replace(":", "=").partition("=")[2].strip() for text in args.sap},
        utc_offset=args.utc_offset or "",
        start=args.start or "",
        port=args.port,
        can_ids=can_ids,
        baud=args.baud,
    )


def _preview(capture: CaptureFile) -> None:
    layout = capture.layout
    print(f"{printable(capture.path.name)}: {capture.form}")
    if capture.preview is None:
        return
    settled = {"separator": layout.separator, "columns": ",".join(layout.columns), "layer": layout.layer}
    settled |= {"time-format": layout.time_format, "skip-bytes": str(layout.skip_bytes or "")}
    options = [f"--{name} {value}" for name, value in settled.items() if value]
    options += [f"--sender {quoted(f'{word}={side}')}" for word, side in layout.senders.items()]
    print("  " + " ".join(options))
    for row in capture.preview.rows[:_PREVIEW_LINES]:
        print(f"{row.number:>6}  {printable(_reading(row, layout))[:150]}")


def _reading(row: Row, layout: Layout) -> str:
    if isinstance(row.item, Skip):
        return f"skipped, since {row.item.reason}: {row.text}"
    if isinstance(row.item, Captured):
        cells = zip(layout.columns, row.cells, strict=False)
        said = [f"{role} {cell}" for role, cell in cells if cell and role not in (layouts.IGNORED, "hex")]
        return " | ".join([*said, *filter(None, [row.item.sender]), row.item.data.hex(" ")])
    return " | ".join(row.cells) if any(row.cells) else row.text
