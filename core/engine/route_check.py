"""The expectation that a connection runs between the right addresses and at the right safety level."""

from core.engine.bus_checks import BusCheck
from core.engine.routes import Route
from core.layers import stations
from core.layers.parameters import Function
from core.trace.events import CheckJudged, Difference
from core.trace.frames import Sap, sap_name
from core.trace.verdict import Verdict


class RouteCheck(BusCheck):
    """The connection may be open already. What the case leaves out is as STM-2 and SUBSET-035 6.4 have it."""

    played_at: int | None = None
    """The address that the case gives a played STM."""

    def judge(self) -> CheckJudged | None:
        if self.bench.bus is None:
            return self.result(Verdict.NOT_APPLICABLE, "unjudged: addresses and safety levels show only on a bus")
        route = self.bench.log.routes.open.get((self.nid_stm, self.sap))
        if route is None and self.expectation.optional:
            return self.not_given() if self.expired else None
        if route is None:
            text = f"no message on the {sap_name(self.sap)} connection {self.in_time}"
            return self.result(Verdict.FAIL, text, self.window.seq, missing="CONNECT") if self.expired else None
        lines = tuple(self._compare(route))
        what = f"SL {route.level} at address {route.onboard}"
        if not all(line.equal for line in lines):
            return self.result(Verdict.FAIL, what, events=(route.seq,), fields=lines)
        if not self.window.holds(route.seq, route.time):
            self.seen = self.window.opened, self.window.opened, self.window.seq
            return self.result(Verdict.PASS, what, events=(route.seq,), fields=lines)
        self.seen = route.time, route.time, route.seq
        return self.arrived(what, route.time, route.time, events=(route.seq,), fields=lines)

    def _compare(self, route: Route) -> list[Difference]:
        wanted, nid_stm = self.expectation, self._nid_stm()
        told = self.bench.log.routes.told.get(nid_stm, {})
        function = Function() if self.sap == Sap.CONTROL else told.get(self.sap)
        address = wanted.address if wanted.address is not None or function is None else function.address
        lines = [Difference("on-board address", _shown(address), str(route.onboard), address == route.onboard)]
        if wanted.safety_level is not None:
            level = str(wanted.safety_level), str(route.level), wanted.safety_level == route.level
        elif function is None:
            level = _shown(None), str(route.level), False
        else:
            # An STM of a lower integrity must use a lower level (SUBSET-035 6.2.1.2).
            level = f"at most {function.level}", str(route.level), (route.level or 0) <= function.level
        lines.append(Difference("safety level", *level))
        if self.sap != Sap.ODOMETER:
            lines.append(self._stm_address(nid_stm, route.stm))
        return lines

    def _stm_address(self, nid_stm: int, seen: int | None) -> Difference:
        declared = self.expectation.stm_address or self.played_at or self.bench.profile.bus.addresses.get(nid_stm)
        if declared:
            return Difference("STM address", str(declared), str(seen), seen == declared)
        usual = stations.FIRST_FIXED_ADDRESS + nid_stm
        fits = seen == usual or (seen in stations.STM_ADDRESSES and stations.default_nid(seen) is None)
        expected = f"{usual}, or 50 to 69" if usual in stations.STM_ADDRESSES else "50 to 69"
        return Difference("STM address", expected, str(seen), fits)


def _shown(address: int | None) -> str:
    return "none: STM-2 does not offer the function" if address is None else str(address)
