"""Faults in Specific NTC Data Entry and Data View (SUBSET-035 10.7, 10.8)."""

from collections.abc import Callable

from core.clock import SECOND
from core.language import Packet
from core.language.names import Nid, State
from core.reference.stm.data import Entry
from core.reference.stm.design import Outgoing
from core.reference.stm.faults.catalogue import fault
from core.reference.stm.machine import Stm
from core.trace.frames import Sap

_LATE = 12 * SECOND


def _is_stop(packet: Packet) -> bool:
    return packet.nid == Nid.ENTRY_FLAG and not packet.values["M_DATAENTRYFLAG"]


@fault("fails-on-stop", "8.4.1.4", "Goes to FA when a data entry is stopped before its end")
class _FailsOnStop(Stm):
    def take(self, packet: Packet) -> None:
        if _is_stop(packet) and self.data.phase != "ended":
            self.enter(State.FA)
        else:
            super().take(packet)


@fault("disconnects-on-stop", "8.3.1.6", "Closes STM Control when a data entry is stopped before its end")
class _DisconnectsOnStop(Stm):
    def take(self, packet: Packet) -> None:
        if _is_stop(packet) and self.data.phase != "ended":
            self.connections.close(Sap.CONTROL, final=True)
        else:
            super().take(packet)


# The content of data entry requests and data views


def _altering(altered: int, alter: Callable[[list[Entry]], list[Entry]]) -> type[Stm]:
    class Altering(Stm):
        def send_set(self, nid: int, entries: list[Entry]) -> None:
            super().send_set(nid, alter(entries) if nid == altered and entries else entries)

    return Altering


def _sixteen_items(entries: list[Entry]) -> list[Entry]:
    more = [{"NID_DATA": 200 + n, "X_CAPTION": f"Spare {n + 1}", "X_VALUE": "0"} for n in range(len(entries), 16)]
    return entries + more


def _long_label(entries: list[Entry]) -> list[Entry]:
    return [entries[0] | {"X_CAPTION": "Brake weight in tonne"}, *entries[1:]]


def _long_value(entries: list[Entry]) -> list[Entry]:
    # In an item of its own where there is room, so that entering the defaults still ends the dialogue.
    return [*entries[:14], {"NID_DATA": 199, "X_CAPTION": "Vehicle number", "X_VALUE": "91806185001"}]


def _never_last(endless: int) -> type[Stm]:
    class NeverLast(Stm):
        def send(self, sap: int, *packets: Outgoing) -> None:
            if packets and packets[0][0] == endless and packets[0][1]["items"]:
                packets = ((endless, packets[0][1] | {"Q_FOLLOWING": 1}),)
            super().send(sap, *packets)

    return NeverLast


def _answering_late(slow: int) -> type[Stm]:
    class Late(Stm):
        def send_set(self, nid: int, entries: list[Entry]) -> None:
            send_set = super().send_set
            if nid == slow:
                self.after(_LATE, lambda: send_set(nid, entries))
            else:
                send_set(nid, entries)

    return Late


for _nid, _word, _what, _count, _timeout in (
    (Nid.ENTRY_REQUEST, "entry", "data entry request", "15.2.1.1", "10.7.4.9"),
    (Nid.VIEW_VALUES, "view", "data view", "15.2.1.3", "10.8.1.5"),
):
    fault(f"{_word}-16-items", _count, f"Its {_what} has 16 items")(_altering(_nid, _sixteen_items))
    fault(f"{_word}-long-label", "15.2.1.4", f"Its {_what} has a label of 21 characters")(_altering(_nid, _long_label))
    fault(f"{_word}-long-value", "15.2.1.4", f"Its {_what} has a value of 11 characters")(_altering(_nid, _long_value))
    fault(f"{_word}-never-last", "SUBSET-058 8.1.99", f"Never clears Q_FOLLOWING in its {_what}")(_never_last(_nid))
    fault(f"{_word}-late", _timeout, f"Sends its {_what} after 12 s")(_answering_late(_nid))


@fault("view-though-none", "10.8.1.3", "Sends data view values though it is declared to have none")
class _ViewThoughNone(Stm):
    def send_set(self, nid: int, entries: list[Entry]) -> None:
        super().send_set(
            nid, [self.data.shown(item) for item in self.design.items] if nid == Nid.VIEW_VALUES else entries
        )


@fault("view-always-empty", "10.8.1.3", "Answers that it has no data view values though it has some")
class _ViewAlwaysEmpty(Stm):
    def send_set(self, nid: int, entries: list[Entry]) -> None:
        super().send_set(nid, [] if nid == Nid.VIEW_VALUES else entries)


@fault("entry-though-no-need", "10.7.4.5", "Asks for data though it has announced that it needs none")
class _EntryThoughNoNeed(Stm):
    def send_set(self, nid: int, entries: list[Entry]) -> None:
        asks = nid == Nid.ENTRY_REQUEST and not self.data.needed
        super().send_set(nid, [self.data.shown(item) for item in self.design.items] if asks else entries)
