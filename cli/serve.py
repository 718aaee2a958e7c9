"""stmbench serve: a reference device on a real link, as a process of its own."""

import argparse
import sys
from contextlib import ExitStack, closing, suppress
from pathlib import Path

from cli.console import on_interrupt
from cli.desk import given_channels
from core.clock import MS
from core.errors import InputError

_JITTER = 250 * MS
"""How late a busy computer may run a served device, which has no way to tell."""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = "Example: stmbench serve --role stm --link tcp://127.0.0.1:5000"
    parser.add_argument("--role", required=True, choices=("onboard", "stm"), help="the device to play")
    parser.add_argument(
        "--link",
        metavar="URL",
        help="the URL that the bench uses: tcp://HOST:PORT (port 0 takes a free one), serial:PORT or can:...",
    )
    parser.add_argument("--bus", metavar="URL", help="carry the STM traffic on the bus: tcp://HOST:PORT or serial:PORT")
    parser.add_argument("--adaptor", metavar="URL", help="offer the test adaptor: tcp://HOST:PORT or serial:PORT")
    parser.add_argument("--profile", type=Path, metavar="FILE", help="configure the device as this profile says")
    parser.add_argument(
        "--fault", action="append", default=[], metavar="NAME", help="give it a fault (see stmbench faults); repeatable"
    )
    parser.add_argument(
        "--without", default="", metavar="SIGNALS", help="leave these signals off its link, such as hooks or preset,jru"
    )
    parser.add_argument("--odd", type=int, metavar="SEED", help="make it legal but odd, with the habits of this seed")
    parser.add_argument(
        "--speed", type=float, default=1, metavar="N", help="run the clock N times as fast; the bench needs the same"
    )


def run(args: argparse.Namespace) -> int:
    # Imported here, so that "stmbench --help" stays quick.
    from core import reference
    from core.engine.installation import installed
    from core.profile import Profile
    from core.reference.lacking import Lacking, signals_named
    from core.trace.frames import Frame
    from drivers.channel import Terms, channel_kind
    from drivers.desk import equipped
    from drivers.link import LinkError
    from drivers.links import check_speed
    from drivers.server import Server, listen
    from testdb.profiles import load_profile

    channels = {name: url for name, url in given_channels(args).items() if url and name != "link"}
    if not args.link and not channels:
        raise InputError("give at least one of --link, --bus and --adaptor")
    reference.check_faults(args.fault, channels)
    check_speed(args.speed)
    profile = load_profile(args.profile)[0] if args.profile else Profile()
    # A time-out ends one reaction after its 10 s. On a fast clock, that has to be more than the computer's jitter.
    delay = min(max(50 * MS, round(25 * MS * args.speed)), 700 * MS)
    without, configuration = signals_named(args.without), Frame.signal("configure", installed(profile, args.role))
    terms = Terms(profile, False, args.speed, round(_JITTER * args.speed))

    def make_device() -> reference.Device:
        device = reference.make_device(args.role, args.fault, args.odd, delay, on_bus=bool(args.bus))
        device = equipped(device, args.role, list(channels), args.fault, terms)
        return Lacking(device, without, [configuration]) if without else device

    make_device()  # Refuses an unknown fault now, and loads the device before a bench waits for it.
    for name in args.fault:
        if (role := reference.FAULTS[name].role) != args.role:
            raise InputError(f"the fault {name!r} needs --role {role}")
    speed = int(args.speed) if args.speed == int(args.speed) else args.speed
    first = [configuration] if args.profile else []
    server = Server(make_device, speed=speed, first=first, note=_note)
    try:
        with ExitStack() as opened:
            listener = opened.enter_context(closing(listen(args.link))) if args.link else None
            urls = {"link": listener.url} if listener else {}
            lines = {}
            for name, url in channels.items():
                kind = channel_kind(name)
                for number, line in enumerate(kind.listen(url, profile)):
                    lines[kind.KIND, number] = opened.enter_context(closing(line))
                urls[name] = lines[kind.KIND, 0].url
            with on_interrupt(server.stop):
                for channel, url in urls.items():
                    print(f"listening on {url}" + ("" if channel == "link" else f" ({channel})"), flush=True)
                server.run(listener, lines)
    except LinkError as error:
        raise InputError(str(error)) from None
    return 0


def _note(line: str) -> None:
    with suppress(OSError):  # The device goes on when nobody reads its notes any more.
        print(line, file=sys.stderr, flush=True)
