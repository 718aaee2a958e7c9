"""Test messages become the device's input signals, and its outputs become test messages."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from typing import Any

from core.adaptor import codec
from core.adaptor.codec import label
from core.adaptor.outputs import fault_of
from core.adaptor.signals import COMMANDS, EDDY_CURRENT, EDDY_EMERGENCY, EDDY_SERVICE, INPUTS, OUTPUTS, carried
from core.adaptor.tables import INTERFACES, Message
from core.clock import Time
from core.language import Packet
from core.railway.movement import KMH, Movement
from core.reference.device import Device
from core.signals.catalogue import STM_SIGNALS, read_signal
from core.trace.frames import Frame, FrameError, Hello, Kind, Piece, Side

_ACKNOWLEDGED = (Message.START, Message.POWER, Message.SYSTEM_FAILURE)
_FASTEST = 600
_STEADY_SLIP, _RAMP_SLIP = 0.003, 0.1
"""In m/s, by how much the wheel sensor may differ from ODO-1 before it is set anew."""


class Adaptor:
    """A `Device`. The link neither lists nor shows the signals that the adaptor carries.

    Its records come from a `Juridical` within the device.
    """

    def __init__(self, device: Device, side: Side) -> None:
        self._device = device
        own = carried(frozenset(INTERFACES))
        self._own = own if side == "onboard" else own & STM_SIGNALS
        self._side = side
        self._testing = False
        self._inputs: dict[str, Any] = {}
        self._outputs: dict[str, Any] = {"onboard_isolated": False} if side == "onboard" else {}
        self._told: dict[int, list[bytes]] = {}
        """The last messages of each number."""
        self._sensor = Movement()
        self._leaving: list[Frame] = []

    @property
    def deadline(self) -> Time | None:
        return self._device.deadline

    def step(self, now: Time, frame: Frame | None = None) -> list[Frame]:
        if frame is not None and frame.kind == Piece.ADAPTOR:
            self._pass(now, None)
            self._take(now, frame.payload)
        else:
            self._pass(now, frame)
        leaving, self._leaving = self._leaving, []
        return leaving

    def _pass(self, now: Time, frame: Frame | None, *, quietly: bool = False) -> None:
        """Step the device, and turn those of its frames that are the adaptor's into test messages."""
        changed = False
        for output in self._device.step(now, frame):
            reading = read_signal(output) if output.kind == Kind.SIGNAL else None
            if output.kind == Piece.ADAPTOR:
                self._send(output.payload)
            elif reading and reading.name in self._own:
                self._outputs[reading.name], changed = reading.value, True
                if reading.name == "jru" and reading.value and reading.value["mode"]:
                    self._outputs["onboard_isolated"] = reading.value["mode"] == "IS"
            elif not (quietly and (reading or output.kind == Kind.HELLO)):
                self._leaving.append(self._unlisted(output) if output.kind == Kind.HELLO else output)
        if changed:
            self._tell_changes()

    def _unlisted(self, greeting: Frame) -> Frame:
        with suppress(FrameError):
            hello = Hello.parse(greeting)
            return replace(hello, signals=tuple(name for name in hello.signals if name not in self._own)).frame()
        return greeting

    def _send(self, message: bytes) -> None:
        if self._testing:
            self._leaving.append(Frame(Piece.ADAPTOR, payload=message))

    def _tell_changes(self) -> None:
        for number, messages in _train_interface(self._outputs):
            if self._told.get(number) != messages:
                self._told[number] = messages
                for message in messages:
                    self._send(message)

    def _take(self, now: Time, data: bytes) -> None:
        message = codec.decode(data)
        if fault_of(message):
            return
        packet = message.packets[0]
        if packet.nid in _ACKNOWLEDGED:
            values = {"T_TEST": packet.values["T_TEST"], "NID_TEST_MESSAGE_ACK": packet.nid}
            self._leaving.append(Frame(Piece.ADAPTOR, payload=codec.encode(Message.ACKNOWLEDGEMENT, values)))
        if packet.nid == Message.START:
            self._start(now, label(packet, "M_STARTTEST") == "start")
        elif packet.nid == Message.ODOMETRY:
            self._move(now, packet)
        elif packet.nid in (Message.TRAIN_DATA, Message.ACQUIRED_TRAIN_DATA):
            self._set(now, "train_parameters", _train_parameters(packet))
        for name, switch in INPUTS.items():
            if switch.message == packet.nid:
                self._set(now, name, switch.value(label(packet, switch.variable)))

    def _start(self, now: Time, testing: bool) -> None:
        """A facility that has just come knows no output yet, so all of them are told. HELLO brings them out."""
        began, self._testing = testing and not self._testing, testing
        if began and self._side == "onboard":
            self._told.clear()
            self._pass(now, Hello("bench", "Test adaptor").frame(), quietly=True)

    def _set(self, now: Time, name: str, value: Any) -> None:
        if value is not None and name in self._own and self._inputs.get(name) != value:
            self._inputs[name] = value
            self._pass(now, Frame.signal(name, value))

    def _move(self, now: Time, odometry: Packet) -> None:
        """The train goes on as the last message says, so the device hears only of a change."""
        if "motion" not in self._own or "unknown" in (label(odometry, "V_TEST"), label(odometry, "A_TEST")):
            return
        speed, rate = min(odometry.values["V_TEST"] / 1000, _FASTEST * KMH), odometry.values["A_TEST"] / 1000
        braking = label(odometry, "Q_TEST_ACC") == "braking"
        same_rate = self._sensor.acceleration(now) == (-rate if braking else rate)
        if same_rate and abs(self._sensor.speed(now) - speed) <= (_RAMP_SLIP if rate else _STEADY_SLIP):
            return
        self._drive(now, round(speed / KMH, 2), 0)
        if rate:
            self._drive(now, 0 if braking else _FASTEST, rate)

    def _drive(self, now: Time, speed: float, acceleration: float) -> None:
        self._sensor.drive(now, speed * KMH, acceleration)
        self._pass(now, Frame.signal("motion", {"speed": speed, "acceleration": acceleration}))


def _train_parameters(packet: Packet) -> dict[str, int]:
    values = packet.values
    lambda_train = {"brake_percentage": values["M_BRAKE_PERCENTAGE"]} if "M_BRAKE_PERCENTAGE" in values else {}
    return {"length": values["L_TRAIN"], "max_speed": 5 * values["V_MAXTRAIN"], **lambda_train}


def _train_interface(outputs: dict[str, Any]) -> Iterator[tuple[int, list[bytes]]]:
    """Each output message as it stands. Two are needed where only one use of the eddy current brake is inhibited."""
    commands = outputs.get("train_commands") or {}
    values: dict[int, dict[str, str]] = {}
    for switches, state in ((OUTPUTS, outputs), (COMMANDS, commands)):
        for name, switch in switches.items():
            values.setdefault(switch.message, {})[switch.variable] = switch.labels.get(state.get(name), "not-available")
    eddy = {key: commands.get(key) for key in (EDDY_SERVICE, EDDY_EMERGENCY)}
    whole = [name for name, says in EDDY_CURRENT.items() if says == eddy]
    parts = [name for name, says in EDDY_CURRENT.items() if says.items() <= eddy.items()]
    inhibition = values.pop(Message.INHIBITION)
    for number, each in values.items():
        yield number, [codec.encode(number, each)]
    labels = whole or parts or ["not-available"]
    messages = [codec.encode(Message.INHIBITION, inhibition | {"M_EDDYCURRENTBRAKE_CM": name}) for name in labels]
    yield Message.INHIBITION, messages
