"""The on-board that the bench plays to an STM under test. It serves connections; every order comes from outside."""

from typing import Any, get_args

from core.clock import MS, SECOND, Time
from core.engine.bench import Bench, Halt
from core.engine.log import Seen
from core.engine.message import filled
from core.engine.played_stm import VERSION
from core.engine.procedure import Start
from core.language import MESSAGE_PACKETS, EncodeError, Packet, encode_message
from core.language.names import Nid, State
from core.language.odometry import odometer_message
from core.layers.parameters import IN_STM_2, LEVELS_IN_STM_2
from core.profile import FunctionName, FunctionPlace
from core.trace.events import Note
from core.trace.frames import ALL_STMS, FUNCTIONS, Frame, Kind, Sap
from core.trace.state import label

_ODOMETER_CYCLE: Time = 450 * MS
"""Within the 500 ms of SUBSET-059 5.2.11."""
_CYCLES_A_REPEAT = 2
"""Of the time, the version and the parameters, for which an STM that has just started waits."""
_ODOMETER_PARAMETERS = Frame.data(
    ALL_STMS,
    Sap.ODOMETER,
    encode_message(
        ALL_STMS, [VERSION, (Nid.ODOMETER_PARAMETERS, {"T_ODOCYCLE": _ODOMETER_CYCLE // (10 * MS), "T_ODOMAXPROD": 10})]
    ),
)
_CM_PER_S = 1 / 0.036
_NOT_AVAILABLE = 3
_USUAL_PLACE = FunctionPlace.model_construct()
_CABS = {"A": 1, "B": 2, "none": 3}


def packet(nid: int, **values: Any) -> tuple[int, dict[str, Any]]:
    return nid, filled(MESSAGE_PACKETS[nid], values)


def _functions(bench: Bench, start: Start) -> tuple[int, dict[str, Any]]:
    """STM-2, with two DMI channels. Where neither case nor profile says otherwise, all is at address 2 and SL 4."""
    places = bench.profile.bus.functions | start.functions
    values = {f"Q_ADDR_DMI_CHANNEL{number}": _NOT_AVAILABLE for number in (3, 4)}
    for function in get_args(FunctionName):
        place, name = places.get(function, _USUAL_PLACE), IN_STM_2[bench.sap(function)]
        values |= {f"N_ADDR_{name}": place.address, f"Q_ADDR_{name}": LEVELS_IN_STM_2.index(place.safety_level)}
    return packet(Nid.ADDRESSES, **values)


def _commands() -> tuple[int, dict[str, Any]]:
    """STM-141: every train interface command is available."""
    return packet(
        Nid.TRAIN_CONFIGURATION,
        **{name: 1 for name in MESSAGE_PACKETS[Nid.TRAIN_CONFIGURATION].variables if name.endswith("_AVAIL")},
    )


class OnboardPartner:
    def __init__(self, bench: Bench, start: Start) -> None:
        self._bench = bench
        self._start = start
        self._read = len(bench.log.frames)
        self._answered: Seen | None = None
        self._distance = 0.0
        self._cycles = 0
        self._epoch = bench.bus.epoch if bench.bus else bench.now if bench.time_stands else 0
        """Of the reference time. In a simulation it begins with the execution, as the device's clock does."""
        self.deadline: Time = bench.now
        self.nid_stm = bench.profile.nid_stm
        self.mode = "SB"
        self.speed = 0.0
        self.state = State.NP
        self.established: set[int] = set()
        self._neighbours: dict[int, set[int]] = {}
        """The established connections of each other STM on the link."""
        self._unanswered = {bench.sap(connection) for connection in start.unanswered}
        self.request: str | None = None
        self.needs_data: bool | None = None
        self.refusal = ""
        self.automatic = True
        """Whether it grants a test procedure by itself."""

    def serve(self) -> None:
        frames = self._bench.log.frames
        fresh, self._read = frames[self._read :], len(frames)
        for _, frame in fresh:
            if self.nid_stm is None and frame.kind == Kind.CONNECT and frame.sap == Sap.CONTROL:
                self.nid_stm = frame.nid_stm
            if frame.nid_stm != self.nid_stm:
                self._serve_neighbour(frame)
            elif frame.kind != Kind.DATA:
                self.established.discard(frame.sap)
            elif (frame.nid_stm, frame.sap) in self._bench.log.state.connections:
                for each in frame.decoded.packets:
                    if each.complete:
                        self._take(frame.sap, each)
        if self._bench.now >= self.deadline:
            self._odometer()

    def _serve_neighbour(self, frame: Frame) -> None:
        """Another STM gets its connections and the status. It is given no order, so it stays out of the case in PO."""
        bench, nid_stm = self._bench, frame.nid_stm
        if self.nid_stm is None:
            return
        if nid_stm not in self._neighbours:
            self.refusal = self.refusal or f"frames came from STM {nid_stm}"
            choice = "a profile's nid_stm chooses the STM under test"
            bench.port.record(Note(f"STM {nid_stm} is on the link too. The case tests STM {self.nid_stm}; {choice}"))
        established = self._neighbours.setdefault(nid_stm, set())
        if frame.kind != Kind.DATA:
            established.discard(frame.sap)
        elif (nid_stm, frame.sap) in bench.log.state.connections:
            for each in frame.decoded.packets:
                if each.complete and each.nid == Nid.VERSION and frame.sap not in established:
                    self._check_version(nid_stm, established, frame.sap, each.values["N_VERMAJOR"])

    def _take(self, sap: int, taken: Packet) -> None:
        if sap in self._unanswered:
            return
        if taken.nid == Nid.VERSION and sap not in self.established:
            major = taken.values["N_VERMAJOR"]
            self.refusal = f"its version {major} is not compatible" if major != 4 else ""
            self._check_version(self.nid_stm or 0, self.established, sap, major)
        elif sap != Sap.CONTROL or sap not in self.established:
            return
        elif taken.nid == Nid.STATE_REPORT:
            before, self.state = self.state, label(taken, "NID_STMSTATE")
            if self.state == State.CO and before != State.CO:
                self.say(packet(Nid.ADDITIONAL_DATA), packet(Nid.NATIONAL_VALUES))
        elif taken.nid == Nid.STATE_REQUEST:
            self.request = label(taken, "NID_STMSTATEREQUEST")
        elif taken.nid == Nid.DATA_NEED and self.needs_data is None:
            self.needs_data = taken.values["Q_DATAENTRY"] == 1
        elif taken.nid == Nid.TEST_REQUEST and self.automatic:
            self.say(packet(Nid.TEST_PERMISSION))

    def _check_version(self, nid_stm: int, established: set[int], sap: int, major: int) -> None:
        """SUBSET-035 7.1.2.2, then what each function owes a new connection (10.1, 10.5, 10.6, 10.10, 10.16, 11)."""
        if major != 4 or sap not in FUNCTIONS:
            self._bench.port.send(Frame.disconnect(nid_stm, sap, final=True))
            return

        def say(*packets: tuple[int, dict[str, Any]]) -> None:
            self._bench.say(nid_stm, sap, packets)

        established.add(sap)
        say(VERSION)
        if sap == Sap.CONTROL:
            channel, language = packet(Nid.DMI_CHANNEL, NID_DMICHANNEL=1), packet(Nid.LANGUAGE, NID_DRV_LANG="en")
            quiet = packet(Nid.OVERRIDE_STATUS, Q_OVR_STATUS=0), packet(Nid.BTM_STATUS, Q_BTM_ALARM=0)
            say(_functions(self._bench, self._start), channel, language, *quiet, self._status())
        elif sap == Sap.TIU:
            status = packet(Nid.TRAIN_STATUS, M_TITR_STATUS=2, M_TIDIR_STATUS=1, M_TICAB_STATUS=_CABS[self._start.cab])
            say(status, _commands())
        elif sap == Sap.BIU:
            status = packet(Nid.BRAKE_STATUS, M_BIEB_STATUS=2, M_BISB_STATUS=2)
            say(status, packet(Nid.BRAKE_PARAMETERS, T_EB_MAXDELAY=20, T_SB_MAXDELAY=20))

    def _status(self) -> tuple[int, dict[str, Any]]:
        # A case cannot know the NID_STM that the device will announce, so level NTC is always the STM's own.
        level = self._start.level
        where = {"M_LEVEL": "NTC", "NID_NTC": self.nid_stm} if level.startswith("NTC") else {"M_LEVEL": level}
        return packet(Nid.ETCS_STATUS, M_MODESTM=self.mode, **where)

    def _odometer(self) -> None:
        bench = self._bench
        self._distance += self.speed * _CM_PER_S * (bench.now - self.deadline + _ODOMETER_CYCLE) / SECOND
        self.deadline = bench.now + _ODOMETER_CYCLE
        speed, distance = round(self.speed * _CM_PER_S), round(self._distance)
        time = (bench.now - self._epoch) // MS % 2**32
        reading = {"T_ODO": time, "D_RES": 1}
        for bound in ("MAX", "EST", "MIN"):
            reading |= {f"V_{bound}": speed, f"D_{bound}": distance}
        if self._cycles % _CYCLES_A_REPEAT == 0:
            bench.port.send(Frame.reference_time(time))
            bench.port.send(_ODOMETER_PARAMETERS)
        self._cycles += 1
        bench.port.send(Frame.data(ALL_STMS, Sap.ODOMETER, odometer_message(ALL_STMS, reading)))

    def say(self, *packets: tuple[int, dict[str, Any]], sap: int = Sap.CONTROL) -> None:
        self._bench.say(self.nid_stm or 0, sap, packets)

    def send(self, sap: int, message: bytes) -> None:
        """A message of the case."""
        self._bench.port.send(Frame.data(message[0] if sap == Sap.ODOMETER else self.nid_stm or 0, sap, message))

    def disconnect(self, sap: int, final: bool) -> None:
        self.established.discard(sap)
        self._bench.port.send(Frame.disconnect(self.nid_stm or 0, sap, final=final))

    def enter(self, mode: str) -> None:
        if mode != self.mode:
            self.mode = mode
            if Sap.CONTROL in self.established:
                self.say(self._status())
            for nid_stm, established in self._neighbours.items():
                if Sap.CONTROL in established:
                    self._bench.say(nid_stm, Sap.CONTROL, [self._status()])

    @property
    def data_request(self) -> Seen | None:
        """The STM's last STM-179, unless it has been answered. With no items it is the end of the entry."""
        requests = self._bench.log.packets[self.nid_stm or 0, Nid.ENTRY_REQUEST]
        return requests[-1] if requests and requests[-1] is not self._answered else None

    def answer(self) -> None:
        """Enter the profile's value for each item, else the STM's default, else its first key, else 1."""
        request = self._answered = self.data_request
        items = []
        # An STM that asks for too much has failed that step already. The answer stays legal all the same.
        for item in request.values.get("items", [])[:15] if request else ():
            offered = [item.get("X_VALUE"), *(choice.get("X_VALUE") for choice in item.get("choices", ())), "1"]
            value = self._bench.profile.data_values.get(item.get("NID_DATA")) or next(filter(None, offered))
            legal = value[:10].encode("utf-8", "replace")[:20].decode("utf-8", "ignore")
            items.append({"NID_DATA": item.get("NID_DATA", 0), "X_VALUE": legal})
        try:
            if items:
                self.say((Nid.ENTRY_VALUES, {"items": items}))
        except EncodeError as error:
            # Long values of two-byte characters can outgrow a message, and STM-180 has no Q_FOLLOWING.
            raise Halt(f"the values cannot be sent, so the profile needs shorter data_values: {error}") from None
