"""The adaptor's outputs as signals: the commands of the train interface, and the juridical records."""

from collections.abc import Iterator, Mapping
from typing import Any, TypeAlias

from core.adaptor.codec import label
from core.adaptor.records import RecordReader
from core.adaptor.signals import COMMANDS, EDDY_CURRENT, EDDY_EMERGENCY, EDDY_SERVICE, OUTPUTS
from core.adaptor.tables import Message
from core.language import Decoded, Packet

Change: TypeAlias = tuple[str, Any]
"""A signal and its value. None says that it is not known any more."""

_EDDY_KEYS = (EDDY_SERVICE, EDDY_EMERGENCY)


def fault_of(message: Decoded) -> str:
    """Why nothing in a message can be believed. A spare value spoils itself alone, as does a recorded STM packet."""
    own_end = message.packets[2].start if len(message.packets) > 2 else 8 * len(message.data) + 1
    faults = (each for each in message.findings if each.severity == "error" and each.code != "spare-value")
    return next((each.text for each in faults if each.bit < own_end), "")


class Outputs:
    """`names` are those of the national systems by NID_STM, as the DMI spells them."""

    def __init__(self, names: Mapping[int, str]) -> None:
        self._values: dict[str, Any] = {}
        self._commands: dict[str, bool | None] = dict.fromkeys((*COMMANDS, *_EDDY_KEYS))
        self._records = RecordReader(names)

    def read(self, message: Decoded) -> list[Change]:
        """What a message without a fault changes."""
        if message.packets[0].nid != Message.JURIDICAL:
            return self._changed(dict(self._train_interface(message.packets[0])))
        records = [("jru", record) for record in self._records.read(message)]
        return [*records, *self._changed(self._records.display)]

    def powered(self) -> list[Change]:
        """The bench has switched the power, on or off."""
        self._records.restart()
        return self._changed(self._records.display)

    def _changed(self, values: Mapping[str, Any]) -> list[Change]:
        changes = [(name, value) for name, value in values.items() if self._values.get(name) != value]
        self._values.update(changes)
        return changes

    def _train_interface(self, packet: Packet) -> Iterator[Change]:
        for name, switch in OUTPUTS.items():
            if switch.message == packet.nid:
                yield name, switch.value(label(packet, switch.variable))
        if packet.nid not in (Message.INHIBITION, Message.TRAIN_COMMANDS):
            return
        for key, switch in COMMANDS.items():
            if switch.message == packet.nid:
                self._commands[key] = switch.value(label(packet, switch.variable))
        if packet.nid == Message.INHIBITION:
            self._commands.update(EDDY_CURRENT.get(label(packet, "M_EDDYCURRENTBRAKE_CM"), dict.fromkeys(_EDDY_KEYS)))
        yield "train_commands", None if None in self._commands.values() else dict(self._commands)
