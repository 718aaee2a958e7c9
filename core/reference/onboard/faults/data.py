"""Faults in Specific NTC Data Entry and Data View."""

from core.clock import SECOND, Time
from core.language.names import Nid, State
from core.reference.onboard.brakes import Brakes
from core.reference.onboard.data_entry import DataEntry, Session
from core.reference.onboard.data_view import DataView
from core.reference.onboard.dialogue import Dialogue
from core.reference.onboard.faults.catalogue import fault
from core.reference.onboard.form import Form, Item
from core.reference.onboard.outbox import Values
from core.reference.onboard.stm import Stm
from core.reference.onboard.texts import Texts
from core.trace.frames import Sap


def _time_outs(seconds: int) -> None:
    @fault(f"entry-time-out-{seconds}s", "10.7.4.9", f"The data entry time-out is {seconds} s, not 10 s.")
    class EntryTimeOut(DataEntry):
        def limit(self) -> Time:
            return seconds * SECOND

    @fault(f"view-time-out-{seconds}s", "10.8.1.5", f"The data view time-out is {seconds} s, not 10 s.")
    class ViewTimeOut(DataView):
        def limit(self) -> Time:
            return seconds * SECOND


_time_outs(7)
_time_outs(14)


@fault("entry-timer-shared", "10.7.4.9", "All STMs share one data entry timer, which the first answer stops.")
class SharedEntryTimer(DataEntry):
    def answered(self, session: Session) -> None:
        for each in self.sessions.values():
            super().answered(each)


@fault("view-timer-shared", "10.8.1.5", "All STMs share one data view timer, which the first answer stops.")
class SharedViewTimer(DataView):
    def answered(self, stm: Stm) -> None:
        self.deadlines.clear()


@fault("no-time-out-after-values", "10.7.4.9", "The STM's answer to the entered values is not supervised.")
class NoTimeOutAfterValues(DataEntry):
    def submit(self, session: Session, values: dict[int, str]) -> None:
        super().submit(session, values)
        session.deadline = None


@fault("entry-timer-not-stopped", "10.7.4.9", "The data entry timer runs on while the driver enters the data.")
class TimerNotStopped(DataEntry):
    def answered(self, session: Session) -> None:
        pass


@fault("train-data-before-start", "10.7.4.2", "The train data are sent before the START flag.")
class DataBeforeStart(DataEntry):
    def send_start(self, stm: Stm) -> None:
        self.unit.bus.send(stm, Sap.CONTROL, *self.unit.control.train_packets())
        self.unit.bus.send(stm, Sap.CONTROL, (Nid.ENTRY_FLAG, {"M_DATAENTRYFLAG": 1}))


@fault("no-start-in-mission", "10.7.4.1", "An STM in HS or DA gets new train data without a START flag.")
class NoStartInMission(DataEntry):
    def start(self, stm: Stm) -> None:
        if stm.state in (State.HS, State.DA):
            self.unit.bus.send(stm, Sap.CONTROL, *self.unit.control.train_packets())
        else:
            super().start(stm)


@fault("no-stop", "10.7.4.3 a", "The STM's end of data entry is not answered with the STOP flag.")
class NoStop(DataEntry):
    def ended_by_stm(self, session: Session) -> None:
        self.forget(session.stm)


@fault("no-stop-on-time-out", "10.7.4.3 b", "The data entry time-out brings the FA order but no STOP flag.")
class NoStopOnTimeOut(DataEntry):
    def timed_out(self, session: Session) -> None:
        self.forget(session.stm)
        self.unit.manager.raise_event(session.stm, "O16")


@fault("no-stop-on-abort", "10.7.4.3 c", "No STOP flag is sent when the cab or the selection window is closed.")
class NoStopOnAbort(DataEntry):
    def abort(self) -> None:
        self.sessions.clear()


@fault("no-stop-on-skip", "10.7.4.3 d", "No STOP flag is sent to an STM whose data entry the driver skips.")
class NoStopOnSkip(DataEntry):
    def skip(self) -> None:
        self.sessions.clear()


@fault("stop-on-leaving-entry-window", "10.7.4.3", "Closing an STM's entry window ends its procedure with STOP.")
class StopOnClose(Dialogue):
    def leave_national_entry(self) -> None:
        if self.session:
            self.unit.entry.stop(self.session)
        super().leave_national_entry()


@fault("value-altered", "10.7.4.7", "The last character of the last value is changed on its way to the STM.")
class ValueAltered(DataEntry):
    def send_values(self, stm: Stm, values: dict[int, str]) -> None:
        last, value = list(values.items())[-1]
        super().send_values(stm, values | {last: value[:-1] + ("1" if value.endswith("0") else "0")})


@fault("values-cut-short", "15.2.1.4", "Values are cut to 8 characters, although 10 are allowed.")
class ValuesCut(DataEntry):
    def send_values(self, stm: Stm, values: dict[int, str]) -> None:
        super().send_values(stm, {key: value[:8] for key, value in values.items()})


@fault("values-to-wrong-stm", "10.7.4.7", "With several STMs connected, the values go to another one.")
class WrongStm(DataEntry):
    def send_values(self, stm: Stm, values: dict[int, str]) -> None:
        others = (each for each in self.unit.stms.values() if each is not stm and each.connected)
        super().send_values(next(others, stm), values)


@fault("split-request-not-joined", "SUBSET-058 7.2.17", "Of a request in several packets, only the last is used.")
class RequestNotJoined(DataEntry):
    def take_request(self, stm: Stm, values: Values) -> None:
        if not values["Q_FOLLOWING"]:
            super().take_request(stm, values)


@fault("values-sent-unvalidated", "10.7.4.7", "Answering No in the validation window sends the values all the same.")
class SentUnvalidated(Dialogue):
    def not_validated(self, form: Form) -> None:
        self.validated(form)


def _items_with(**changes: object) -> type[Dialogue]:
    class ChangedItems(Dialogue):
        def items(self, nid_stm: int, request: list[Values]) -> list[Item]:
            items = super().items(nid_stm, request)
            for item in items:
                for name, value in changes.items():
                    setattr(item, name, value)
            return items

    return ChangedItems


fault("leading-zeros-kept", "10.7.3.8", "Leading zeros are sent even where they are configured to be removed.")(
    _items_with(keep_zeros=True)
)
fault("no-range-check", "10.7.3.8", "The configured minimum and maximum are not checked.")(
    _items_with(minimum=None, maximum=None)
)
fault("default-values-not-shown", "10.7.3.6", "The STM's default values are not offered.")(_items_with(value=""))
fault("always-alphanumeric", "10.7.3.7", "Every item gets the alphanumeric keyboard.")(
    _items_with(keyboard="alphanumeric", choices=())
)


@fault("configured-titles-ignored", "10.7.3.8", "The entry and validation windows keep their default titles.")
class TitlesIgnored(Dialogue):
    def title(self, nid_stm: int, window: str) -> str:
        return f"{'' if window == 'entry' else 'Validate '}{self.unit.name(nid_stm)} data"


@fault("no-brake-on-movement", "10.7.3.9", "The train may move during data entry without a brake command.")
class NoBrakeOnMovement(Brakes):
    def moved_during_entry(self) -> bool:
        return False

    def moved_in_stand_by(self) -> bool:
        return not self.unit.dialogue.entering_data and super().moved_in_stand_by()


@fault("movement-brake-released-unasked", "10.7.3.9", "The brake after a movement is released with no acknowledgement.")
class ReleasedUnasked(Brakes):
    def settle(self) -> None:
        if self.release_is_offered():
            self.acknowledge()
        super().settle()


@fault("data-need-not-shown", "10.7.3.4", "The driver is not told that an STM needs data.")
class NeedNotShown(Texts):
    def needs_data(self, nid_stm: int) -> None:
        pass


def _need_outlasts(*causes: str) -> type[Texts]:
    class NeedKept(Texts):
        def need_ends(self, cause: str, nid_stm: int | None = None) -> None:
            if cause not in causes:
                super().need_ends(cause, nid_stm)

    return NeedKept


fault("data-need-never-deleted", "10.7.3.5", "The message that an STM needs data is never deleted.")(
    _need_outlasts("entry", "failure", "isolation", "mode")
)
fault("data-need-kept-on-failure", "10.7.3.5", "The message that an STM needs data outlasts its failure.")(
    _need_outlasts("failure")
)
fault("data-need-kept-on-isolation", "10.7.3.5", "The message that an STM needs data outlasts its isolation.")(
    _need_outlasts("isolation")
)


@fault("view-asks-active-stm-only", "10.8.1.2", "The data view asks only the active STM for its values.")
class ViewAsksActiveOnly(DataView):
    def asked(self) -> list[Stm]:
        return [stm for stm in super().asked() if stm.active]


@fault("view-values-not-shown", "10.8.1.4", "The data view shows an STM's labels without their values.")
class ViewWithoutValues(DataView):
    def take_values(self, stm: Stm, values: Values) -> None:
        super().take_values(stm, values | {"items": [item | {"X_VALUE": ""} for item in values["items"]]})
