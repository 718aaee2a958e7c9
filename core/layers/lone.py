"""Bytes that somebody has typed or pasted, with nothing around them."""

from typing import Literal

from core.language import decode_message
from core.layers import fdl, sll, stations
from core.layers.listener import Listener
from core.layers.routes import Clues, looks_multicast, solve_route
from core.trace.events import Telegram


def layer_of(data: bytes) -> Literal["fdl", "sll", "message"]:
    """A message, unless the bytes are no sound one and a frame's header or a CRC proves what else they are."""
    if len(data) < fdl.FIXED_SIZES[fdl.SD1] or decode_message(data).ok:
        return "message"
    if fdl.size_of(data) and (data[0] == fdl.SD2 or not fdl.decode(data).fault):
        return "fdl"
    multicast = looks_multicast(data)
    telegram = sll.decode(data, multicast)
    if telegram is None or telegram.kind is None or data[1] == len(data):
        return "message"
    route = solve_route(data, Clues(target=fdl.MULTICAST if multicast else None))
    return "sll" if route and (multicast or route.sap in stations.CONNECTION_SAPS) else "message"


def lone_telegram(data: bytes, layer: Literal["fdl", "sll"]) -> Telegram:
    listener = Listener()
    telegram = (listener.frame if layer == "fdl" else listener.telegram)(0, data, 0)[0]
    assert isinstance(telegram, Telegram)
    return telegram
