"""stmbench serve: a reference device on a real link, as a process of its own."""

import argparse
import sys
from contextlib import closing, suppress
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from cli.console import on_interrupt
from core.clock import MS
from core.errors import InputError

if TYPE_CHECKING:
    from core.trace.frames import Frame


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = "Example: stmbench serve --role stm --link tcp://127.0.0.1:5000"
    parser.add_argument("--role", required=True, choices=("onboard", "stm"), help="the device to play")
    parser.add_argument(
        "--link",
        required=True,
        metavar="URL",
        help="the URL that the bench uses: tcp://HOST:PORT (port 0 takes a free one), serial:PORT or can:...",
    )
    parser.add_argument("--profile", type=Path, metavar="FILE", help="configure the device as this profile says")
    parser.add_argument(
        "--fault", action="append", default=[], metavar="NAME", help="give it a fault (see stmbench faults); repeatable"
    )
    parser.add_argument("--odd", type=int, metavar="SEED", help="make it legal but odd, with the habits of this seed")
    parser.add_argument(
        "--speed", type=float, default=1, metavar="N", help="run the clock N times as fast; the bench needs the same"
    )


def run(args: argparse.Namespace) -> int:
    # Imported here, so that "stmbench --help" stays quick.
    from core import reference
    from drivers.link import LinkError
    from drivers.links import check_speed
    from drivers.server import Server, listen

    check_speed(args.speed)
    # A time-out ends one reaction after its 10 s. On a fast clock, that has to be more than the computer's jitter.
    delay = min(max(50 * MS, round(25 * MS * args.speed)), 700 * MS)
    make_device = partial(reference.make_device, args.role, args.fault, args.odd, delay)
    make_device()  # Refuses an unknown fault now, and loads the device before a bench waits for it.
    for name in args.fault:
        if (role := reference.FAULTS[name].role) != args.role:
            raise InputError(f"the fault {name!r} needs --role {role}")
    speed = int(args.speed) if args.speed == int(args.speed) else args.speed
    first = [_configuration(args.profile, args.role)] if args.profile else []
    server = Server(make_device, speed=speed, first=first, note=_note)
    try:
        with closing(listen(args.link)) as listener, on_interrupt(server.stop):
            print(f"listening on {listener.url}", flush=True)
            server.run(listener)
    except LinkError as error:
        raise InputError(str(error)) from None
    return 0


def _configuration(path: Path, role: str) -> "Frame":
    from core.trace.frames import Frame
    from testdb.profiles import load_profile

    profile, _ = load_profile(path)
    options = profile.options
    value: dict[str, object]
    if role == "stm":
        value = {"nid_stm": profile.nid_stm, "needs_data": options.needs_data, "data_view": options.data_view}
    else:
        value = {"stms": [stm.model_dump() for stm in profile.stms], "antenna_check": options.antenna_check}
    return Frame.signal("configure", value)


def _note(line: str) -> None:
    with suppress(OSError):  # The device goes on when nobody reads its notes any more.
        print(line, file=sys.stderr, flush=True)
