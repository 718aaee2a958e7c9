"""What bytes show by themselves: which layer they are of, and who sent them."""

from core.layers import fdl, sll, stl
from core.layers.routes import looks_multicast
from core.layers.sll import Command
from core.layers.stations import party_of
from core.trace.frames import Frame, Side
from drivers.captures.items import LogLayer

_SENDERS: dict[int | None, Side] = {
    **dict.fromkeys((Command.CONNECT_REQUEST, Command.AUTHENTICATION, Command.RUN), "stm"),
    **dict.fromkeys((Command.CONNECT_CONFIRM, Command.AUTHENTICATION_ACK, Command.READY_TO_RUN), "onboard"),
}
_NET_SIZES = {
    **dict.fromkeys((Command.CONNECT_REQUEST, Command.CONNECT_CONFIRM), range(21, 22)),
    **dict.fromkeys((Command.AUTHENTICATION, Command.AUTHENTICATION_ACK), range(4, 5)),
    **dict.fromkeys((Command.READY_TO_RUN, Command.RUN), range(stl.STAMP, stl.STAMP + 1)),
    Command.DISCONNECT: range(2, 3 + sll.MAX_DISCONNECT_TEXT),
    Command.IDLE: range(1),
}


def layer_of(data: bytes) -> LogLayer | None:
    if len(data) >= 2 and data[1] == len(data) and Frame.data(0, 0, data).decoded.ok:
        return "message"
    if fdl.decode(data).fault in ("", "checksum") or _is_burst(data):
        return "fdl"
    if looks_multicast(data):
        return "sll"
    telegram = sll.decode(data)
    if telegram and telegram.kind is not None:
        if telegram.kind == Command.DATA and len(telegram.net) > 2 and telegram.net[1] + stl.STAMP <= len(telegram.net):
            return "sll"
        if len(telegram.net) in _NET_SIZES.get(telegram.kind, ()):
            return "sll"
    return "message" if len(data) >= 2 and data[1] == len(data) else None


def _is_burst(data: bytes) -> bool:
    """A sound frame with the start of another after it."""
    if fdl.decode(data).fault != "surplus":
        return False
    size = fdl.size_of(data) or 0
    return size > 1 and not fdl.decode(data[:size]).fault and fdl.size_of(data[size:]) is not None


def side_at(address: int) -> Side | None:
    party = party_of(address)
    return party if party == "onboard" or party == "stm" else None


def sender_of(data: bytes, layer: str) -> Side | None:
    """Of a telegram or a message, if the standard lets only one side send it."""
    if layer == "sll":
        if looks_multicast(data):
            return "onboard"
        telegram = sll.decode(data)
        if telegram is None or telegram.kind != Command.DATA:
            return _SENDERS.get(telegram.kind) if telegram else None
        data = telegram.net[: -stl.STAMP]
    senders = {packet.definition.sender for packet in Frame.data(0, 0, data).decoded.packets} - {""}
    if "stm" in senders:
        return None if "onboard" in senders else "stm"
    # Each message of an STM has a state report (SUBSET-035 9.3.1.4), so a version by itself is the on-board's.
    return "onboard" if senders else None
