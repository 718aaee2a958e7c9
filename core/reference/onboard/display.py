"""The DMI Function (SUBSET-035 13): whose objects are stored, when they are shown and when they are deleted."""

from core.clock import MS, SECOND, Time
from core.language.names import Nid, State
from core.reference.onboard.configurations import Service, service
from core.reference.onboard.objects import Objects, supervision, text
from core.reference.onboard.outbox import Values
from core.reference.onboard.part import Part
from core.reference.onboard.stm import Stm
from core.reference.onboard.texts import Entry
from core.trace.frames import DMI_CHANNELS

_PRELIMINARY_MODES = ("SB", "FS", "LS", "SR", "OS", "NL", "UN", "TR", "PT", "SN")  # 5.3.1.1
_NOTHING = Objects()


class Display(Part):
    def reset(self) -> None:
        self.sap: int = DMI_CHANNELS[self.unit.inputs["dmi_channel"]]
        self.objects: dict[Stm, Objects] = {}
        self.lapses: dict[Stm, Time] = {}
        """When the objects of a disconnected STM go."""
        self.speaker: Stm | None = None
        """The STM whose objects are on show."""
        self._in_da: set[Stm] = set()
        self._pushed: set[int] = set()

    def service(self, stm: Stm) -> Service:
        return service(self.unit.vehicle.fitting(stm.nid).dmi)

    def in_charge(self) -> Stm | None:
        """The active STM, in a mode in which it has the display (5.3.1.1, 13.2.1.1)."""
        if self.unit.modes.mode not in ("SN", "NL"):
            return None
        return next((stm for stm in self.unit.stms.values() if stm.active), None)

    def entitled(self) -> Stm | None:
        """Objects wait for the DA report, on this function's connection or the STM Control one (13.2.1.5)."""
        stm = self.in_charge()
        return stm if stm and (stm.state == State.DA or stm in self._in_da) else None

    def accepts(self, stm: Stm, reported: str | None) -> bool:
        standing_by = stm.state == State.HS or stm.order == reported == State.HS
        return (stm.active or standing_by) and self.unit.modes.mode in _PRELIMINARY_MODES

    def take(self, stm: Stm, nid: int, values: Values, reported: str | None) -> None:
        if not self.accepts(stm, reported):
            return
        objects = self.objects.setdefault(stm, Objects())
        match nid:
            case Nid.BUTTON_REQUEST:
                objects.update("buttons", values["buttons"], self.service(stm))
            case Nid.INDICATOR_REQUEST:
                objects.update("indicators", values["indicators"], self.service(stm))
            case Nid.TEXT:
                objects.add_text(self.unit.texts.entry(text(values)))
            case Nid.DELETE_TEXT:
                objects.texts.pop(values["NID_XMESSAGE"], None)
            case Nid.SUPERVISION:
                objects.supervision = supervision(values)
            case Nid.SOUND:
                objects.command_sounds(values["sounds"], self.service(stm))

    def delete(self, stm: Stm, cause: str) -> None:
        """`cause` is the state reported, or "inactive", "disconnection", "reconnection" or "channel"."""
        self.objects.pop(stm, None)

    def report(self, stm: Stm, state: str) -> None:
        """A state report on a DMI connection."""
        if state == State.DA and stm.active:
            self._in_da.add(stm)
        elif state in (State.PO, State.CS):
            self.delete(stm, state)

    def entered(self, stm: Stm, state: str) -> None:
        if state in (State.PO, State.CS, State.FA):
            self.delete(stm, state)  # 13.2.1.6

    def deactivated(self, stm: Stm) -> None:
        self._in_da.discard(stm)
        self.delete(stm, "inactive")  # 13.2.1.2

    def grace(self) -> Time:
        """SUBSET-035 13.2.1.3."""
        return 2 * SECOND

    def disconnected(self, stm: Stm) -> None:
        self.lapses[stm] = self.unit.now + self.grace()

    def connected(self, stm: Stm) -> None:
        if self.lapses.pop(stm, None) is not None and stm.active:
            self.delete(stm, "reconnection")  # 13.2.1.4

    def settle(self) -> None:
        unit = self.unit
        if (sap := DMI_CHANNELS[unit.inputs["dmi_channel"]]) != self.sap:
            self.sap, self.lapses = sap, {}
            for stm in list(self.objects):
                self.delete(stm, "channel")  # 13.3.1.4
        for stm in [stm for stm, time in self.lapses.items() if unit.reached(time)]:
            del self.lapses[stm]
            self.delete(stm, "disconnection")
        if (speaker := self.entitled()) is not self.speaker:
            self.speaker, self._pushed = speaker, set()
        if (audible := self.audible()).sounds:
            for sound in audible.sounds:
                if sound.ends is None and "continuous" not in sound.shown:
                    sound.ends = unit.outbox.leaves + sound.duration
            audible.sounds = [sound for sound in audible.sounds if not unit.reached(sound.ends)]

    def visible(self) -> Objects:
        return self.objects.get(self.speaker, _NOTHING) if self.speaker else _NOTHING

    def audible(self) -> Objects:
        return self.visible()

    def texts(self) -> list[Entry]:
        return list(self.visible().texts.values())

    def acknowledge(self, serial: int) -> None:
        """The text is reported as acknowledged, and stays (13.4.2.2, 13.4.2.3.1)."""
        texts = self.visible().texts
        for identifier, entry in texts.items():
            if entry.serial == serial:
                texts[identifier] = Entry(serial, {k: v for k, v in entry.shown.items() if k != "acknowledge"})
                self.reply(Nid.ACKNOWLEDGEMENT, {"NID_XMESSAGE": identifier})

    def button_event(self, name: str, *, release: bool) -> None:
        """SUBSET-035 13.4.4. A button that has gone while it was held still reports its release."""
        known = self._pushed if release else self.visible().placed["buttons"]
        for identifier in [each for each in known if name == f"stm:{each}"]:
            self._pushed = self._pushed - {identifier} if release else self._pushed | {identifier}
            event = {"NID_BUTTON": identifier, "Q_BUTTON": int(release), "T_BUTTONEVENT": self.unit.now // MS % 2**32}
            self.reply(Nid.BUTTON_EVENTS, {"events": [event]})

    def reply(self, nid: int, values: Values) -> None:
        if self.speaker:
            self.unit.bus.send(self.speaker, self.sap, (nid, values))

    def layout(self) -> Values:
        stm = self.in_charge()
        if stm is None:
            return {}
        layout = self.service(stm).layout
        if layout.get("dial") == 0 and not self.hides_dial(stm):
            return {key: value for key, value in layout.items() if key != "dial"}
        return layout

    def hides_dial(self, stm: Stm) -> bool:
        """The speed stays on show until the STM is there to show its own (13.2.1.7)."""
        return stm.state == State.DA

    def outputs(self) -> Values:
        objects, layout = self.visible(), self.layout()
        has_dial = self.speaker is None or self.service(self.speaker).layout.get("dial") != 0
        return {
            "dmi_layout": layout,
            "dmi_buttons": [each for _, each in sorted(objects.placed["buttons"].items())],
            "dmi_indicators": [each for _, each in sorted(objects.placed["indicators"].items())],
            "dmi_supervision": objects.supervision if has_dial else None,
            "dmi_sounds": [sound.shown for sound in self.audible().sounds],
        }
