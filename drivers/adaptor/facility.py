"""The bench's end of the adaptor: it starts the test, keeps the cycle of the odometry, and records what crosses."""

from typing import Any

from core.adaptor import codec
from core.adaptor.inputs import ODOMETRY_CYCLE, Inputs
from core.adaptor.outputs import Change, Outputs, fault_of
from core.adaptor.records import SYMBOLS, TEXTS
from core.adaptor.signals import INPUTS, carried
from core.adaptor.tables import Message, message_def
from core.clock import MS, SECOND, Time
from core.signals.catalogue import read_signal
from core.trace.events import LinkChanged, Status, Telegram, Traffic
from core.trace.frames import Frame, Piece, Side
from drivers.adaptor.address import Address
from drivers.channel import Outlet, Terms
from drivers.link import LinkError
from drivers.real import SILENCE_S

ALIVE_CYCLE: Time = 500 * MS


class Facility:
    """A `drivers.channel.End`."""

    side: Side | None = None

    def __init__(self, outlet: Outlet, terms: Terms, address: Address) -> None:
        self._outlet, self._terms, self._address = outlet, terms, address
        self.signals = carried(address.interfaces)
        self.loss_unseen = not terms.simulated and (address.line is not None or not address.alive)
        self._device: Side = "onboard"
        self._own: frozenset[str] = frozenset()
        self._inputs = Inputs(address.interfaces, terms.start)
        self._outputs = self._fresh_outputs()
        self._odometry_due: Time | None = None
        self._alive_due: Time | None = None
        self._command: tuple[int, dict[str, str]] = Message.START, {"M_STARTTEST": "start"}
        """The last one that an adaptor acknowledges."""
        self._unanswered = 0
        self._heard = outlet.now

    @property
    def deadline(self) -> Time | None:
        return min((due for due in (self._odometry_due, self._alive_due) if due is not None), default=None)

    @property
    def heard(self) -> Time | None:
        return self._heard if self._address.alive else None

    def begin(self, side: Side, signals: frozenset[str]) -> None:
        self._device, self._own = side, signals
        self._start_test()
        if "CMD" in self._address.interfaces and side == "onboard":
            self._write(codec.encode(Message.COLD_MOVEMENT, {"M_COLDMOVEMENT": "not-moved"}))
        if "motion" in signals:
            self._odometry_due = self._outlet.now
        if self._address.alive:
            self._alive_due = self._outlet.now + ALIVE_CYCLE

    def greeted_again(self) -> None:
        """After damage the outputs have to be learnt anew, and a new test is the only way to ask for them."""
        self._outputs = self._fresh_outputs()
        self._start_test()

    def finish(self) -> None:
        self._odometry_due = self._alive_due = None
        self._test("stop")

    def takes(self, frame: Frame) -> bool:
        return False

    def send(self, frame: Frame) -> None:
        reading = read_signal(frame)
        if reading.problem:
            raise LinkError(f"the adaptor cannot carry this: {reading.problem}")
        name, value = reading.name, reading.value
        if name not in INPUTS and name not in ("motion", "train_parameters"):
            raise LinkError(f"the adaptor cannot carry {name}, which is an output of the device")
        carrier = self._write(self._inputs.message(self._outlet.clock(), name, value))
        self._outlet.record(Traffic(frame, "bench", self._device, True, "adaptor", carrier))
        if name == "power":
            switch = INPUTS[name]
            self._command = switch.message, {switch.variable: switch.labels[value]}
            self._tell(self._outputs.powered(), None)

    def hear(self, piece: Frame) -> None:
        data = piece.payload
        message = codec.decode(data)
        fault = fault_of(message)
        if not fault and message_def(data[0]).sender == "bench":
            fault = f"{message_def(data[0]).name} is an input of the adaptor: is the line looped back?"
        status: Status = "malformed" if fault else "sound"
        telegram = Telegram(data, "adaptor", self._device, "bench", command=data[0], status=status)
        carrier = self._outlet.record(telegram).seq
        if fault:
            self._outlet.record(LinkChanged("damaged", f"the adaptor sent a malformed message: {fault}"))
            return
        if data[0] == Message.ACKNOWLEDGEMENT:
            self._unanswered = 0
        self._heard = self._outlet.now
        self._tell(self._outputs.read(message), carrier)

    def tick(self) -> None:
        now = self._outlet.now
        if self._odometry_due is not None and self._odometry_due <= now:
            # Cycles that a stall has swallowed are not made up for: each message is about the present.
            self._odometry_due = now + ODOMETRY_CYCLE - (now - self._odometry_due) % ODOMETRY_CYCLE
            self._write(self._inputs.odometry(self._outlet.clock()))
        if self._alive_due is not None and self._alive_due <= now:
            self._alive_due = now + ALIVE_CYCLE
            self._ask_for_a_sign()

    def _ask_for_a_sign(self) -> None:
        # Repeats are counted, and not seconds, so that a stall of the bench is not taken for silence.
        if self._unanswered * ALIVE_CYCLE >= SILENCE_S * SECOND * self._terms.speed:
            raise LinkError(f"the adaptor on {self._terms.url} has acknowledged nothing for {SILENCE_S:g} s")
        self._unanswered += 1
        self._write(self._inputs.command(self._outlet.clock(), *self._command), "copy")

    def _start_test(self) -> None:
        self._test("stop")  # A bench that was cut off has left its test running.
        self._test("start")

    def _test(self, word: str) -> None:
        self._write(self._inputs.command(self._outlet.clock(), Message.START, {"M_STARTTEST": word}))

    def _write(self, data: bytes, status: Status = "sound") -> int:
        self._outlet.write(Frame(Piece.ADAPTOR, payload=data))
        telegram = Telegram(data, "adaptor", "bench", self._device, True, command=data[0], status=status)
        return self._outlet.record(telegram).seq

    def _tell(self, changes: list[Change], carrier: int | None) -> None:
        for name, value in changes:
            if name in self._own or (name in (SYMBOLS, TEXTS) and self._device == "onboard"):
                self._record_output(name, value, carrier)

    def _record_output(self, name: str, value: Any, carrier: int | None) -> None:
        self._outlet.record(Traffic(Frame.signal(name, value), self._device, "bench", False, "adaptor", carrier))

    def _fresh_outputs(self) -> Outputs:
        return Outputs({stm.nid_stm: stm.name for stm in self._terms.profile.stms})
