"""Specific NTC Data Entry and Data View (SUBSET-035 10.7, 10.8 and 15.2)."""

from dataclasses import dataclass, field
from typing import Any

from core.clock import SECOND
from core.language import Packet
from core.language.names import Nid, State
from core.monitor import timeouts
from core.monitor.rules import rule
from core.monitor.watch import Peer, Watch, on_packet, on_signal
from core.signals.train_data import shown_train_data

FLAG_ORDER = rule("flag-order", "10.7.4.3", "START and STOP take turns, and START is first.")
NO_TRAIN_DATA = rule("train-data-missing", "10.7.4.2", "The Train Data follow START.")
NO_STOP = rule("stop-missing", "10.7.4.3", "STOP follows the End of the entry, and its time-out.", device_only=True)
ENTRY_TIMEOUT = rule(
    "data-entry-timeout",
    "10.7.4.9",
    "In an entry, an STM answers Train Data and values within 10 s, with a whole request or the End.",
)
VIEW_TIMEOUT = rule("data-view-timeout", "10.8.1.5", "An STM gives its whole answer to STM-182 within 10 s.")
UNASKED = rule("data-unasked", "10.7.4.5", "STM-179 comes only in an entry, and STM-183 only after STM-182.")
VALUES = rule("values-unrequested", "10.7.4.7", "STM-180 answers a request, and has only items of that request.")
ITEM_COUNT = rule("item-count", "15.2.1.1", "A request or a data view has at most 15 items over all its packets.")
IDENTIFIER = rule("item-repeated", "10.7.1.3", "No NID_DATA comes twice in a request.")
NO_CS_REQUEST = rule(
    "cs-request-missing", "8.4.1.3", "An STM requests CS when its first entry is over.", device_only=True
)
TRAIN_DATA = rule(
    "train-data-altered",
    "10.4.1.7",
    "The Train Data of an entry are those that the DMI showed for validation.",
    device_only=True,
)

_LIMIT = 10 * SECOND
_MOST_ITEMS = 15


def owe_stop(watch: Watch, peer: Peer, cause: str) -> None:
    watch.owe((peer.nid, "STOP"), NO_STOP, "onboard", f"STM {peer.nid} got no STOP after {cause}")


def order_came(watch: Watch, peer: Peer) -> None:
    """An STM cannot ask for data in CO, so the time for which the bench held its order back is not the STM's."""
    if "onboard" not in watch.judged and ENTRY_TIMEOUT.id in peer.timers:
        _await_answer(watch, peer)


def _await_answer(watch: Watch, peer: Peer) -> None:
    timeouts.start(watch, peer, ENTRY_TIMEOUT, _LIMIT, "a data entry request or the End")


@on_packet(Nid.ENTRY_FLAG)
def _flag(watch: Watch, peer: Peer, sap: int, packet: Packet) -> None:
    start = bool(packet.values["M_DATAENTRYFLAG"])
    first_entry_over = peer.state == State.DE or (peer.state == State.CO and peer.entry_ended)
    if peer.entry == start:
        text = "a second START with no STOP between" if start else "STOP with no entry going on"
        watch.report(FLAG_ORDER, "onboard", f"STM {peer.nid} got {text}", certain=True)
    elif peer.entry and first_entry_over and peer.request != State.CS and not peer.orders:
        watch.owe((peer.nid, "request"), NO_CS_REQUEST, "stm", f"STM {peer.nid} did not request CS after STOP")
    peer.entry, peer.entry_ended, peer.asked = start, False, None
    peer.parts.drop(Nid.ENTRY_REQUEST)
    timeouts.call_off(watch, peer, ENTRY_TIMEOUT)
    watch.settle((peer.nid, "STOP"))
    if start:
        watch.settle((peer.nid, "request"))
        watch.owe((peer.nid, Nid.TRAIN_DATA), NO_TRAIN_DATA, "onboard", f"STM {peer.nid} got no Train Data after START")
    else:
        watch.settle((peer.nid, Nid.TRAIN_DATA))
        peer.stopped_at = watch.now


@on_packet(Nid.TRAIN_DATA)
def _train_data(watch: Watch, peer: Peer, sap: int, packet: Packet) -> None:
    if watch.settle((peer.nid, Nid.TRAIN_DATA)):
        _await_answer(watch, peer)
    elif peer.entry:
        peer.suspect = True  # The standard does not say whether repeated Train Data restart the time-out.
    watch.review()


@dataclass(slots=True)
class _Validated:
    values: dict[str, int] = field(default_factory=dict)


@on_signal("dmi_window", "preset")
def _train_data_shown(watch: Watch, name: str, value: dict[str, Any]) -> None:
    if name == "preset" or value["name"] == "train_data":
        watch.notes(_Validated).values = {}
    elif value["name"] == "train_data_validation":
        watch.notes(_Validated).values = shown_train_data(value)


@on_packet(Nid.TRAIN_DATA, Nid.TRACTION_AND_BRAKES)
def _train_data_sent(watch: Watch, peer: Peer, sap: int, packet: Packet) -> None:
    # Outside an entry they may come from another source than the driver (10.4.1.7.1).
    for name, shown in watch.notes(_Validated).values.items() if peer.entry else ():
        if (sent := packet.values.get(name, shown)) != shown:
            brief = packet.definition.variable(name).brief
            text = f"STM {peer.nid} got {name} {brief(sent)}, and the DMI showed {brief(shown)}"
            watch.report(TRAIN_DATA, "onboard", text)


@on_packet(Nid.ENTRY_REQUEST)
def _entry_request(watch: Watch, peer: Peer, sap: int, packet: Packet) -> None:
    if peer.entry is False and not watch.recent(peer.stopped_at):
        watch.report(UNASKED, "stm", f"STM {peer.nid} sent STM-179 outside a data entry")
    items = _whole_set(watch, peer, packet)
    if items is None or peer.entry is False:
        return
    if len(set(items)) < len(items):
        twice = next(item for item in items if items.count(item) > 1)
        watch.report(IDENTIFIER, "stm", f"STM {peer.nid} asks for NID_DATA {twice} twice", certain=True)
    timeouts.stop(watch, peer, ENTRY_TIMEOUT)
    peer.asked, peer.entry_ended = set(items) or None, not items
    if not items and peer.entry and not peer.failed:
        owe_stop(watch, peer, "its End of Specific NTC Data Entry")


@on_packet(Nid.ENTRY_VALUES)
def _values(watch: Watch, peer: Peer, sap: int, packet: Packet) -> None:
    if peer.entry is None:
        return
    if peer.asked is None:
        watch.report(VALUES, "onboard", f"STM {peer.nid} got values, and has no request open")
        return
    if foreign := {item["NID_DATA"] for item in packet.values["items"]} - peer.asked:
        watch.report(VALUES, "onboard", f"STM {peer.nid} got NID_DATA {min(foreign)}, which it did not ask for")
    _await_answer(watch, peer)


@on_packet(Nid.VIEW_REQUEST)
def _view_request(watch: Watch, peer: Peer, sap: int, packet: Packet) -> None:
    peer.view_asked = True
    if peer.state in packet.definition.states and VIEW_TIMEOUT.id not in peer.timers:
        peer.parts.drop(Nid.VIEW_VALUES)
        timeouts.start(watch, peer, VIEW_TIMEOUT, _LIMIT, "its data view values")


@on_packet(Nid.VIEW_VALUES)
def _view(watch: Watch, peer: Peer, sap: int, packet: Packet) -> None:
    if not peer.view_asked:
        watch.report(UNASKED, "stm", f"STM {peer.nid} sent STM-183 with no request", "SUBSET-035 10.8.1.3")
    if _whole_set(watch, peer, packet) is not None:
        timeouts.stop(watch, peer, VIEW_TIMEOUT)


def _whole_set(watch: Watch, peer: Peer, packet: Packet) -> list[int] | None:
    """Join the packets of a set, and give its NID_DATA values once the last has come (SUBSET-058 8.1.99)."""
    before = peer.parts.count(packet.nid)
    if before <= _MOST_ITEMS < before + len(packet.values["items"]):
        peer.suspect = True
        text = f"STM {peer.nid} has more than {_MOST_ITEMS} items in one set of {packet.name}"
        watch.report(
            ITEM_COUNT, "stm", text, "SUBSET-035 15.2.1.3" if packet.nid == Nid.VIEW_VALUES else "", certain=True
        )
    whole = peer.parts.add(packet.nid, packet.values)
    return None if whole is None else [item["NID_DATA"] for item in whole["items"]]
