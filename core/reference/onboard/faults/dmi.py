"""Faults in the DMI Function."""

from core.clock import SECOND, Time
from core.language.names import Nid, State
from core.reference.onboard.configurations import Service
from core.reference.onboard.display import Display
from core.reference.onboard.faults.catalogue import fault
from core.reference.onboard.objects import Objects
from core.reference.onboard.outbox import Values
from core.reference.onboard.stm import Stm


class _SeesStandby(Display):
    def in_hot_standby(self) -> Stm | None:
        return next((stm for stm in self.objects if stm.state == State.HS), None)


@fault("objects-shown-in-hs", "13.2.1.1", "The preliminary requests of an STM in HS are shown at once.")
class ShownInHs(_SeesStandby):
    def entitled(self) -> Stm | None:
        return super().entitled() or self.in_hot_standby()


@fault("sound-played-early", "13.2.1.5", "A sound requested in HS is played at once, though the rest is held back.")
class SoundEarly(_SeesStandby):
    def audible(self) -> Objects:
        stm = self.in_hot_standby()
        return self.objects[stm] if stm and self.objects[stm].sounds else super().audible()


@fault("objects-shown-on-da-order", "13.2.1.5", "Preliminary requests are shown with the DA order, before the report.")
class ShownOnOrder(Display):
    def entitled(self) -> Stm | None:
        return self.in_charge()


@fault("preliminary-requests-lost", "13.2.1.5", "What an STM requests in HS is thrown away.")
class PreliminaryLost(Display):
    def accepts(self, stm: Stm, reported: str | None) -> bool:
        return stm.active and super().accepts(stm, reported)


def _outlasting(*causes: str) -> type[Display]:
    class NotDeleted(Display):
        def delete(self, stm: Stm, cause: str) -> None:
            if cause not in causes:
                super().delete(stm, cause)

    return NotDeleted


for _name, _clause, _causes, _description in (
    ("preliminary-requests-kept", "13.2.1.6", "PO CS FA", "Preliminary requests outlast a report of PO, CS or FA."),
    ("objects-kept-on-long-disconnection", "13.2.1.3", "disconnection", "Objects outlast a disconnection of over 2 s."),
    ("objects-kept-on-reconnection", "13.2.1.4", "reconnection", "The active STM's objects outlast its reconnection."),
    ("objects-kept-on-channel-change", "13.3.1.4", "channel", "Objects outlast a change of the active DMI channel."),
):
    fault(_name, _clause, _description)(_outlasting(*_causes.split()))


def _left_on_screen(*, failed: bool) -> type[Display]:
    def stays(display: Display, stm: Stm | None) -> bool:
        return stm is not None and stm is display.speaker and stm.failed == failed

    class LeftOnScreen(Display):
        def delete(self, stm: Stm, cause: str) -> None:
            if cause not in ("inactive", State.CS, State.FA) or not stays(self, stm):
                super().delete(stm, cause)

        def entitled(self) -> Stm | None:
            return super().entitled() or (self.speaker if stays(self, self.speaker) else None)

    return LeftOnScreen


fault("objects-kept-after-fa", "13.2.1.2", "The objects of the active STM stay on show after it fails.")(
    _left_on_screen(failed=True)
)
fault("objects-kept-after-da", "13.2.1.2", "The objects of an STM stay on show after it is ordered out of DA.")(
    _left_on_screen(failed=False)
)


@fault("objects-lost-on-short-disconnection", "13.2.1.3", "Objects are deleted as soon as the connection closes.")
class NoGrace(Display):
    def grace(self) -> Time:
        return 0


@fault("disconnection-time-out-5s", "13.2.1.3", "Objects are deleted 5 s after a disconnection, not 2 s.")
class LongGrace(Display):
    def grace(self) -> Time:
        return 5 * SECOND


@fault("dial-hidden-early", "13.2.1.7", "The ETCS speed display is hidden with the DA order, before the report.")
class DialHiddenEarly(Display):
    def hides_dial(self, stm: Stm) -> bool:
        return True


@fault("dial-never-hidden", "13.5.1.1.7", "The ETCS speed display stays for an STM that is configured without it.")
class DialNeverHidden(Display):
    def hides_dial(self, stm: Stm) -> bool:
        return False


@fault("areas-not-moved", "13.5.1.1.10", "ETCS areas stay in their place although the configuration moves them.")
class AreasNotMoved(Display):
    def layout(self) -> Values:
        return {key: value for key, value in super().layout().items() if key != "moved"}


@fault("layout-not-restored", "13.5.1.1.7", "An STM's dial range and moved areas stay when it is no longer active.")
class LayoutNotRestored(Display):
    _last: Values = {}

    def layout(self) -> Values:
        self._last = super().layout() or self._last
        return self._last


@fault("always-unified-service", "13.1.1.3", "A stored DMI configuration is passed over for the unified service.")
class AlwaysUnified(Display):
    def service(self, stm: Stm) -> Service:
        return Service()


@fault("text-acknowledgement-not-reported", "13.4.2.2", "The STM is not told that its text was acknowledged.")
class NoAcknowledgementReply(Display):
    def reply(self, nid: int, values: Values) -> None:
        if nid != Nid.ACKNOWLEDGEMENT:
            super().reply(nid, values)


@fault("button-release-not-reported", "13.4.4.3", "Only the push of an STM's button is reported.")
class NoRelease(Display):
    def button_event(self, name: str, *, release: bool) -> None:
        if not release:
            super().button_event(name, release=release)


@fault("text-not-deleted", "13.4.2.3", "An STM's request to delete a text is ignored.")
class TextNotDeleted(Display):
    def take(self, stm: Stm, nid: int, values: Values, reported: str | None) -> None:
        if nid != Nid.DELETE_TEXT:
            super().take(stm, nid, values, reported)
