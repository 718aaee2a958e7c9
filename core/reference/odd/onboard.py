"""An on-board that takes as long as it may, and whose supplier has other tastes."""

from collections.abc import Callable, Sequence
from typing import cast

from core.clock import MS, SECOND, Time
from core.language.names import Nid, Order, State
from core.reference.odd.habits import MOST_LAG, Habits
from core.reference.onboard.data_entry import DataEntry
from core.reference.onboard.data_view import DataView
from core.reference.onboard.device import Onboard
from core.reference.onboard.dialogue import Dialogue
from core.reference.onboard.faults import builder
from core.reference.onboard.form import Form
from core.reference.onboard.manager import Manager
from core.reference.onboard.odometer import Odometer
from core.reference.onboard.outbox import Outbox, Values
from core.reference.onboard.part import Part
from core.reference.onboard.stm import Stm, ntc_of
from core.reference.onboard.supervision import Braking, Supervision
from core.reference.onboard.texts import Texts
from core.reference.onboard.unit import UNPOWERED, Build, P, Unit
from core.signals.catalogue import read_signal
from core.trace.frames import DMI_CHANNELS, Frame, Kind, Sap

DECLARED: Time = 2 * SECOND
"""The default profile's delays Ts from an input to an output."""
DECLARED_AFTER_TIMER: Time = 1500 * MS
"""The shortest of those that count from the end of a time."""
UNDECLARED: Time = 5 * SECOND
"""SUBSET-074-2's limit where there is no Ts: the version check, airgap data, state reports, the DMI's work."""

# SUBSET-059 5.2 limits these outputs, whatever a case allows. Each limit leaves room for the way over a bus.
_TO_THE_TRAIN: Time = 950 * MS
_TO_STM_OR_DRIVER: Time = 1450 * MS
_TRAIN_SIGNALS = frozenset({"emergency_brake", "service_brake", "traction_cut_off", "train_commands"})
_DMI_SIGNALS = frozenset({"dmi_buttons", "dmi_indicators", "dmi_supervision", "dmi_sounds", "dmi_limits"})
_UNTIMED_ORDERS = ("STM-14 CO", "STM-14 FA")
_TIMED_PACKETS = frozenset(
    {
        *(Nid.STATE_ORDER, Nid.ETCS_STATUS, Nid.OVERRIDE_STATUS, Nid.LANGUAGE, Nid.AIRGAP, Nid.ENTRY_VALUES),
        *(Nid.TRAIN_DATA, Nid.TRACTION_AND_BRAKES, Nid.ADDITIONAL_DATA, Nid.NATIONAL_VALUES),
        *(Nid.BUTTON_EVENTS, Nid.ACKNOWLEDGEMENT),
    }
)


def _with_tastes(build: Build, habits: Habits) -> Build:
    random = habits.random
    # A time-out counts from the sending, so it must outlast the lag. The rest of Ts16 goes into the reaction.
    grace = habits.lag + habits.delay(MOST_LAG - habits.lag)
    lines, answer = random.choice((1, 4, 14, 15)), random.choice(("Yes", "No"))
    backwards, own_text = random.random() < 0.5, random.random() < 0.5

    only_the_shown = random.random() < 0.5

    class PatientManager(Manager):
        def limit(self, order: str) -> Time:
            return super().limit(order) + grace

        def give(self, stm: Stm, order: str) -> None:
            # With no data need told, both A2 and L16 hold, and the table ranks neither above the other.
            both = order == Order.FA and stm.request == State.CO and stm.needs_data is None
            if both and habits.now_and_then("every order that is due"):
                self.send_order(stm, Order.CO)
            super().give(stm, order)

    class PatientEntry(DataEntry):
        def limit(self) -> Time:
            return super().limit() + grace

        def send_start(self, stm: Stm) -> None:
            if habits.now_and_then("train data twice"):  # Once for 10.4.1.7, and again for 10.7.4.2.
                self.unit.bus.send(stm, Sap.CONTROL, *self.unit.control.train_packets())
            super().send_start(stm)

    class OtherView(DataView):
        lines_a_page = lines

        def limit(self) -> Time:
            return super().limit() + grace

    class OtherDialogue(Dialogue):
        def entry_complete(self, form: Form) -> None:
            super().entry_complete(form)
            self._answer = answer

        def window(self) -> Values:
            window = super().window()
            return window | {"buttons": window["buttons"][::-1]} if backwards else window

    class MoreTexts(Texts):
        def listed(self) -> list[Values]:
            texts = super().listed()
            if any(text.get("acknowledge") for text in texts):
                return texts[:1] if only_the_shown else texts  # It stands alone (DMI 3.6.0, 8.2.3.4.8 a).
            return [*texts, {"text": "Radio network registration failed", "group": 2}] if own_text else texts

    class OtherTrain(Supervision):
        braking = Braking(deceleration=random.choice((0.6, 0.8, 1.1)))

    class OtherOdometer(Odometer):
        period = random.choice((250, 400, 450)) * MS

    tastes: tuple[type[Part], ...] = (
        PatientManager,
        PatientEntry,
        OtherView,
        OtherDialogue,
        MoreTexts,
        OtherTrain,
        OtherOdometer,
    )

    def build_odd(part: type[P], /) -> type[P]:
        built = build(part)
        taste = next((each for each in tastes if issubclass(each, part)), None)
        return cast(type[P], type("Odd", (taste, built), {})) if taste else built

    return build_odd


class _SlowOutbox(Outbox):
    """Outputs keep their order, so an urgent one takes those before it along."""

    def __init__(self, habits: Habits) -> None:
        super().__init__(self._react, UNPOWERED)
        self._habits = habits
        self.limit: Callable[[], Time] = lambda: 0
        """For the present cause. It is asked when the first output is ready."""
        self.input: Frame | None = None
        """The present cause. None for a time-out, which this on-board may have let run a little longer."""

    def _react(self) -> Time:
        allowed = max(0, self.limit() - self._habits.lag)
        self._send_by(self._cause + allowed)
        return self._habits.delay(allowed)

    def _send_by(self, latest: Time) -> None:
        for index, (time, frame, name) in enumerate(list(self._queue)):
            self._queue[index] = min(time, latest), frame, name

    def enqueue(self, frame: Frame, name: str) -> None:
        super().enqueue(frame, name)
        if limit := _performance_limit(frame, name, self.input):
            spent = self._habits.lag + (0 if self.input else MOST_LAG)
            self._leaves = min(self.leaves, max(self._earliest, self._cause + limit - spent))
            self._send_by(self._leaves)

    @property
    def leaves(self) -> Time:
        if self._leaves is None:
            own = self._cause + self._react()
            self._leaves = max(own, self._earliest, self._queue[-1][0] if self._queue else own)
        return self._leaves


class OddOnboard(Onboard):
    def __init__(self, faults: Sequence[str], habits: Habits) -> None:
        super().__init__(_with_tastes(builder(faults), habits), lambda: 0)
        self._outbox = self._slow = _SlowOutbox(habits)
        self._input: Frame | None = None

    def step(self, now: Time, frame: Frame | None = None) -> list[Frame]:
        frames = super().step(now)
        self._input = frame
        frames += super().step(now, frame) if frame else []
        self._input = None
        return frames

    def _begin(self, unit: Unit, cause: Time, now: Time) -> None:
        after_timer = DECLARED_AFTER_TIMER - 1  # The plain time-outs end one microsecond after their limit.
        limit = _limit(self._input, unit) if self._input else after_timer
        if unit.wake is not None and unit.wake > cause:
            # A time-out counts from the planned sending, so no timer's output may have to take this one along.
            limit = min(limit, unit.wake - cause + after_timer)
        level, self._slow.input = unit.levels.level, self._input
        # Entering and leaving the national levels have delays of their own, whatever the cause.
        self._slow.limit = lambda: min(limit, DECLARED) if _crosses(level, unit) else limit
        super()._begin(unit, cause, now)


def _performance_limit(frame: Frame, signal: str, cause: Frame | None) -> Time | None:
    if signal in _TRAIN_SIGNALS or (frame.kind, frame.sap) == (Kind.DATA, Sap.TIU):
        return _TO_THE_TRAIN
    if signal == "dmi_texts":  # The on-board's own messages have no limit.
        timed = cause is not None and cause.kind == Kind.DATA and cause.sap in DMI_CHANNELS.values()
    else:
        packets = frame.decoded.packets if frame.kind == Kind.DATA else ()
        timed = signal in _DMI_SIGNALS or any(
            each.nid in _TIMED_PACKETS and each.summary not in _UNTIMED_ORDERS for each in packets
        )
    return _TO_STM_OR_DRIVER if timed else None


def _crosses(before: str, unit: Unit) -> bool:
    """At a border, the acknowledgement is timed just before the level changes."""
    after = unit.levels.to_acknowledge or unit.levels.level
    return (ntc_of(before) is None) != (ntc_of(after) is None)


def _limit(frame: Frame, unit: Unit) -> Time:
    if frame.kind == Kind.SIGNAL:
        entering = unit.dialogue.top in ("ntc_entry", "ntc_validation")
        return UNDECLARED if entering and read_signal(frame).name == "driver" else DECLARED
    if frame.kind != Kind.DATA:
        return UNDECLARED if frame.kind == Kind.BALISE else DECLARED
    packets = [each.summary for each in frame.decoded.packets]
    if frame.sap != Sap.CONTROL:
        return DECLARED if frame.sap in unit.stms.get(frame.nid_stm, Stm(0)).opening else UNDECLARED
    plain_report = len(packets) == 1 and packets != ["STM-15 FA"] and unit.modes.mode != "SB"
    starting = "STM-15 PO" in packets and frame.decoded.packets[0].nid == Nid.VERSION
    return UNDECLARED if plain_report or starting else DECLARED
