"""Opening, version check and reopening of the point-to-point connections (SUBSET-035 7.1)."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal

from core.language.names import Nid, State
from core.trace.frames import Frame

if TYPE_CHECKING:
    from core.reference.stm.machine import Stm

VERSION = 4  # 16.3.1.2


@dataclass(slots=True)
class Connection:
    phase: Literal["closed", "opening", "established", "pausing", "barred"] = "closed"
    attempt: int = 0
    failures: int = 0
    reported: str = ""
    """The last state that was reported here."""


class Connections:
    def __init__(self, stm: "Stm") -> None:
        self._stm = stm
        self._by_sap: dict[int, Connection] = {}

    def __getitem__(self, sap: int) -> Connection:
        return self._by_sap.setdefault(sap, Connection())

    @property
    def established(self) -> list[int]:
        return [sap for sap, connection in self._by_sap.items() if connection.phase == "established"]

    def open(self, sap: int) -> None:
        stm, connection = self._stm, self[sap]
        if connection.phase != "closed" or stm.state == State.FA:
            return
        connection.phase = "opening"
        attempt = connection.attempt = connection.attempt + 1
        stm.emit(Frame.connect(stm.nid_stm, sap))
        version = (Nid.VERSION, {"N_VERMAJOR": VERSION, "N_VERMINOR": stm.design.version_minor})
        stm.transmit(sap, [version, stm.report(sap)])  # 7.1.2.1
        # Through `react`, so that an answer which came in time is not overtaken while it waits its turn.
        stm.after(stm.design.version_timeout, lambda: stm.react(lambda: self._give_up(sap, attempt)))

    def check_version(self, sap: int, major: int) -> bool:
        """Whether this establishes the connection (7.1.2.3, 7.1.2.4)."""
        connection = self[sap]
        if connection.phase != "opening":
            return False
        if major != VERSION:
            self.close(sap, final=True)
            return False
        connection.phase, connection.failures = "established", 0
        return True

    def close(self, sap: int, *, final: bool) -> None:
        self._stm.emit(Frame.disconnect(self._stm.nid_stm, sap, final=final))
        self.closed(sap, final=final)

    def closed(self, sap: int, *, final: bool) -> None:
        connection = self[sap]
        if connection.phase not in ("opening", "established"):
            return
        connection.failures += connection.phase == "opening"
        if final:
            connection.phase = "barred"
            self._stm.barred(sap)
        elif connection.failures >= 2:
            connection.phase, connection.failures = "pausing", 0
            self._stm.after(self._stm.design.retry_pause, lambda: self._reopen(sap))
        else:
            self._reopen(sap)

    def _reopen(self, sap: int) -> None:
        self[sap].phase = "closed"
        self._stm.connect()

    def _give_up(self, sap: int, attempt: int) -> None:
        if self[sap].phase == "opening" and self[sap].attempt == attempt and self._stm.state != State.FA:
            self.close(sap, final=False)
