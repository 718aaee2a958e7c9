"""A small national train control system: enough to use every function that an on-board offers to an STM."""

from typing import TYPE_CHECKING, Any

from core.clock import SECOND, Time
from core.language import MESSAGE_PACKETS, default_values
from core.language.names import Nid, State
from core.reference.stm.design import Outgoing
from core.trace.frames import Sap

if TYPE_CHECKING:
    from core.reference.stm.machine import Stm

OVERRIDE_TIME = 60 * SECOND
TEST_TIME = SECOND
_OVERRIDE_BUTTON = _WARNING_TEXT = _BRAKE_TEST = 1
_WHITE_ON_BLUE, _WHITE_ON_RED, _BLACK_ON_YELLOW = 0b1000_000_001, 0b1000_010_001, 0b1000_101_000

_WORDS = {
    "en": {"override": "Override", "brake": "Brake", "text": "Signal at caution", "test": "Brake test ended"},
    "de": {"override": "Befehl", "brake": "Bremse", "text": "Halt erwarten", "test": "Bremsprüfung beendet"},
    "fr": {"override": "Franchir", "brake": "Frein", "text": "Signal à l'avertissement", "test": "Essai terminé"},
}
_TRAIN_DEMANDS = frozenset({"traction_cut_off", "pantograph"})
_BRAKE_DEMANDS = frozenset({"emergency_brake", "service_brake", "trip"})


class National:
    def __init__(self, stm: "Stm") -> None:
        self._stm = stm
        self.demands: set[str] = set()
        """What the national trackside asks for at present, by the names of the `national` signal."""
        self._words = _WORDS["en"]
        self._override_until: Time = 0
        self._trips = 0
        self._test_result: bool | None = None
        self._need: bool | None = None

    @property
    def tripped(self) -> bool:
        return "trip" in self.demands

    def act(self, action: str, on: bool, speed: int | None = None, distance: int | None = None) -> None:
        stm = self._stm
        if action == "fail":
            if on:
                stm.fail()
        elif action == "test":
            self._test_result = on
            stm.send(Sap.CONTROL, (Nid.TEST_REQUEST, {"NID_TEST": _BRAKE_TEST}))  # 10.9.1.1
        elif action == "data_need":
            self._need = on
            self._tell_need()
        elif action == "record":
            self.record(b"event")
        elif action in ("max_speed", "system_speed"):
            if stm.state == State.HS:
                self._ask_for_speed(action, on, speed, distance)
        elif stm.state in (State.HS, State.DA):  # 9.3.1.1: in other states the antenna is off.
            self._trackside(action, on)

    def entered(self) -> None:
        """The STM has changed its state."""
        if self._stm.state in (State.HS, State.DA):
            self.draw()
            self.restore(Sap.TIU)
            self.restore(Sap.BIU)
        else:
            self.demands.clear()
        self._tell_need()

    def restore(self, sap: int) -> None:
        """Send what a function has not been told, because it was out of reach or the STM was not in DA."""
        if sap == self._stm.dmi_sap:
            self.draw()  # 13.2.1.4 and 13.3.1.4: the on-board has deleted all objects.
        elif sap == Sap.BIU and self.demands & _BRAKE_DEMANDS:
            self.command_brakes()
        elif sap == Sap.TIU and self.demands & _TRAIN_DEMANDS:
            self._command_train()

    def take(self, nid: int, values: dict[str, Any]) -> None:
        if nid == Nid.OVERRIDE_STATUS and values["Q_OVR_STATUS"]:  # 10.10.1.2: each system ends its own override.
            self._override_until = self._stm.now + OVERRIDE_TIME
        elif nid == Nid.TEST_PERMISSION and self._test_result is not None:  # 10.9.1.3
            end = (Nid.TEST_END, {"M_TESTOK": self._test_result, "X_TEXT": self._words["test"]})
            self._test_result = None
            self._stm.after(TEST_TIME, lambda: self._stm.send(Sap.CONTROL, end))
        elif nid == Nid.LANGUAGE:
            words = _WORDS.get(values["NID_DRV_LANG"].to_bytes(2, "big").decode("latin-1"), _WORDS["en"])
            if words is not self._words:
                self._words = words
                self.draw()
        elif nid == Nid.BUTTON_EVENTS:
            if any(event["NID_BUTTON"] == _OVERRIDE_BUTTON and event["Q_BUTTON"] == 0 for event in values["events"]):
                self.act("override", True)
        elif nid == Nid.ACKNOWLEDGEMENT and values["NID_XMESSAGE"] == _WARNING_TEXT and "text" in self.demands:
            self.act("text", False)  # 13.4.2.3.1: the acknowledgement alone does not remove it.
        elif nid == Nid.AIRGAP:
            self.record(bytes.fromhex(values["M_DATA"])[:222])

    def record(self, data: bytes) -> None:
        self._stm.send(
            Sap.JURIDICAL, (Nid.JURIDICAL_DATA, {"T_JD": self._stm.reference_time, "M_DATA": data})
        )  # 14.1.1.2

    def command_brakes(self) -> None:
        if self._stm.state == State.DA:  # 5.3.1.1
            emergency = "apply" if self.demands & {"emergency_brake", "trip"} else "release"
            service = "apply-or-EB" if "service_brake" in self.demands else "release"  # 11.1.1.4
            self._stm.send(Sap.BIU, (Nid.BRAKE_COMMAND, {"M_BIEB_CMD": emergency, "M_BISB_CMD": service}))

    def draw(self) -> None:
        """In HS these are preliminary requests (13.2.1.5)."""
        button = {"NID_BUTTON": _OVERRIDE_BUTTON, "NID_BUTPOS": 3, "NID_ICON": 0, "M_BUT_ATTRIB": _WHITE_ON_BLUE}
        speeds = {"Q_SCALE": 1, "V_PERMIT": 100, "V_TARGET": 12, "V_RELEASE": 1023, "V_INTERV": 110, "D_TARGET": 800}
        looks = {"M_COLOUR_SP": "grey", "M_COLOUR_PS": "grey", "Q_DISPLAY_PS": "bar-and-hook", "Q_DISPLAY_TD": 3}
        self._display(
            self._indicators(),
            (Nid.BUTTON_REQUEST, {"buttons": [button | {"X_CAPTION": self._words["override"]}]}),
            (Nid.SUPERVISION, default_values(MESSAGE_PACKETS[Nid.SUPERVISION], {**speeds, **looks})),
        )
        if "text" in self.demands:
            self._display(self._text())

    def _ask_for_speed(self, action: str, on: bool, speed: int | None, distance: int | None) -> None:
        """8.6.1.2, 8.6.1.3. A max speed that is left to the STM comes with its system speed."""

        def steps(otherwise: int) -> int | str:
            return (otherwise if speed is None else speed) // 5 if on else "none"

        packets: list[Outgoing] = [(Nid.MAX_SPEED, {"V_STMMAX": steps(100)})] if action == "max_speed" else []
        if action == "system_speed" or speed is None:
            metres = 300 if distance is None else distance
            packets.append((Nid.SYSTEM_SPEED, {"V_STMSYS": steps(60), "D_STMSYS": metres // 10}))
        self._stm.send(Sap.CONTROL, *packets)

    def _trackside(self, action: str, on: bool) -> None:
        stm = self._stm
        if action == "override":
            if stm.state == State.DA:
                self._override_until = stm.now + OVERRIDE_TIME if on else 0
                if on:
                    stm.send(Sap.CONTROL, (Nid.OVERRIDE_ACTIVATION, {}))  # 10.10.2.1
        elif not (action == "trip" and on and (stm.state != State.DA or stm.now < self._override_until)):
            self._demand(action, on)

    def _demand(self, action: str, on: bool) -> None:
        (self.demands.add if on else self.demands.discard)(action)
        if action in _TRAIN_DEMANDS:
            self._command_train()
        elif action in _BRAKE_DEMANDS:
            if action == "trip" and on:
                self._trips += 1
                self._report_trip(self._trips)
            self.command_brakes()
            self._display(self._indicators())
            self.record(f"{action} {'on' if on else 'off'}".encode())
        elif on:
            gong = {"NID_SOUND": 1, "Q_SOUND": "once", "segments": [{"M_FREQ": 28, "T_SOUND": 3}]}
            self._display(self._text(), (Nid.SOUND, {"sounds": [gong]}))
        else:
            self._display((Nid.DELETE_TEXT, {"NID_XMESSAGE": _WARNING_TEXT}))

    def _report_trip(self, trip: int) -> None:
        """9.2.1.3"""
        if self.tripped and trip == self._trips:
            self._stm.send(Sap.CONTROL, (Nid.NATIONAL_TRIP, {}))
            self._stm.after(self._stm.design.trip_cycle, lambda: self._report_trip(trip))

    def _command_train(self) -> None:
        if self._stm.state != State.DA:
            return
        lowered = "pantograph" in self.demands
        train = {
            "M_TIPANTO_CMD": "lower" if lowered else "lift",
            "M_TIFLAP_CMD": "keep",
            "M_TIMS_CMD": "open" if lowered else "close",
            "M_TITR_C_CMD": "cut-off" if "traction_cut_off" in self.demands else "no-cut-off",
        }
        # With the pantograph down, a regenerative brake has nowhere to feed its current.
        brakes = default_values(
            MESSAGE_PACKETS[Nid.SPECIFIC_BRAKE_COMMAND], {"M_TIRB_CMD": "suppress" if lowered else "allow"}
        )
        self._stm.send(Sap.TIU, (Nid.TRAIN_COMMAND, train), (Nid.SPECIFIC_BRAKE_COMMAND, brakes))

    def _tell_need(self) -> None:
        """10.7.3.2. SUBSET-058 7.2.16 has no such packet in DE, so there it waits."""
        if self._need is not None and self._stm.state != State.DE:
            self._stm.send(Sap.CONTROL, (Nid.DATA_NEED, {"Q_DATAENTRY": self._need}))
            self._need = None

    def _indicators(self) -> tuple[int, dict[str, Any]]:
        lamps = (
            (1, f"NTC {self._stm.nid_stm}", _BLACK_ON_YELLOW),
            (2, self._words["brake"], _WHITE_ON_RED if self.demands & _BRAKE_DEMANDS else 0),
        )
        indicators = [
            {"NID_INDICATOR": nid, "NID_INDPOS": 9 + nid, "NID_ICON": 0, "M_IND_ATTRIB": look, "X_CAPTION": caption}
            for nid, caption, look in lamps
        ]
        return Nid.INDICATOR_REQUEST, {"indicators": indicators}

    def _text(self) -> tuple[int, dict[str, Any]]:
        return Nid.TEXT, {"NID_XMESSAGE": _WARNING_TEXT, "M_XATTRIBUTE": 1, "Q_ACK": 1, "X_TEXT": self._words["text"]}

    def _display(self, *packets: tuple[int, dict[str, Any]]) -> None:
        if self._stm.state in (State.HS, State.DA) and self._stm.dmi_sap is not None:
            self._stm.send(self._stm.dmi_sap, *packets)
