"""The options that name the channels of a desk, which several commands share."""

import argparse
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from core.trace.events import Channel

_HELP = {
    "link": "sim: (default), tcp://HOST:PORT, serial:PORT or can:...",
    "bus": "carry the STM traffic on the bus, with its safety layers: sim:, tcp://HOST:PORT or serial:PORT",
    "adaptor": "carry signals over the test adaptor of SUBSET-094: sim:, tcp://HOST:PORT or serial:PORT",
}


def add_channels(parser: argparse.ArgumentParser) -> None:
    for name, text in _HELP.items():
        parser.add_argument(f"--{name}", metavar="URL", help=text)


def given_channels(args: argparse.Namespace) -> "dict[Channel, str | None]":
    return {"link": args.link, "bus": args.bus, "adaptor": args.adaptor}
